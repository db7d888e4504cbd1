-- Turns a folder into one HTML page that shows which of its files share passages:
--
--     sqlite3 -cmd '.load rabinkarp' -cmd '.parameter set :folder essays' < report.sql > report.html
--
-- The parameters are those of the table `settings`. The shell reads a value as SQL if it can, so
-- write a name such as 2024-05 as "'2024-05'".

.bail on
.headers off
.timer off
.changes off
.mode list
.separator "" ""

-- The template is a file, or a folder of them. The functions check the settings that they take.
CREATE TEMP TABLE settings(
    folder TEXT, template TEXT, encoding, min_len, most, options, most_shown INTEGER
    CONSTRAINT "pairs must be a whole number from 1 to 10000000"
    CHECK (typeof(most_shown + 0) = 'integer' AND most_shown BETWEEN 1 AND 10000000));

INSERT INTO settings VALUES (coalesce(:folder, '.'), :template, :encoding, coalesce(:min_len, 25),
                             :most, coalesce(:options, 'loose, alnum'), coalesce(:pairs, 100));

-- ---- The files. Hidden ones are left out. Each has a body, or a reason why it has none.

CREATE TEMP TABLE files(id INTEGER PRIMARY KEY, name, is_template, reason, body);

-- Opening a pipe or a device might never end, so `data` is asked only of regular files.
WITH entries(name, is_template, kind, data) AS (
    SELECT substr(name, 3), 0, mode & 0xF000, CASE mode & 0xF000 WHEN 0x8000 THEN data END
    FROM settings CROSS JOIN fsdir('.', folder) WHERE name NOT GLOB '*/.*'
    UNION ALL
    SELECT name, 1, mode & 0xF000, CASE mode & 0xF000 WHEN 0x8000 THEN data END
    FROM settings CROSS JOIN fsdir(template)
    WHERE template IS NOT NULL AND substr(name, length(template)) NOT GLOB '*/.*')
INSERT INTO files(name, is_template, reason, body)
SELECT name, is_template, CASE
    WHEN kind = 0xA000 THEN 'it is a symbolic link, and those are not followed'
    WHEN data IS NULL THEN 'it could not be opened'
    WHEN length(data) = 0 THEN 'it is empty'
    WHEN rk_find(substr(data, 1, 200), 'content="rabinkarp report"') THEN 'it is a report like this'
    WHEN encoding IS NULL THEN rk_decode_error(data)
    ELSE rk_decode_error(data, encoding) END, data
FROM settings, entries WHERE kind != 0x4000 -- a folder
ORDER BY is_template DESC, name;

UPDATE files SET body = CASE WHEN reason IS NULL THEN (
    SELECT CASE WHEN encoding IS NULL THEN rk_decode(body) ELSE rk_decode(body, encoding) END
    FROM settings) END;

INSERT INTO files(name, is_template, reason)
SELECT template, 1, 'it is a folder without files' FROM settings
WHERE template IS NOT NULL AND NOT EXISTS (SELECT 1 FROM files WHERE is_template);

-- A name that came out of an old zip archive may not be UTF-8.
UPDATE files SET name = rk_decode(CAST(name AS BLOB), 'windows-1252')
WHERE rk_decode_error(CAST(name AS BLOB), 'utf-8') IS NOT NULL
  AND rk_decode_error(CAST(name AS BLOB), 'windows-1252') IS NULL;

-- With an empty pattern, rk_highlight only escapes. From here on names and reasons are HTML.
UPDATE files SET name = '<bdi>' || rk_highlight(name, '', '', '', 'html') || '</bdi>',
                 reason = rk_highlight(reason, '', '', '', 'html');

-- ---- The pairs. One more than is shown tells that there are more.

CREATE TEMP TABLE pairs(rank INTEGER PRIMARY KEY, a, b, a_coverage, b_coverage, longest, passages);

INSERT INTO pairs(a, b, a_coverage, b_coverage, longest, passages)
SELECT p.* FROM settings, rk_pairs(
    (SELECT rk_set(body, CASE WHEN NOT is_template THEN id END) FROM files
     WHERE (SELECT max(length(body) > 0) FROM files WHERE NOT is_template)),
    min_len, coalesce(most, 1 << 62), options || ', word') AS p
LIMIT (SELECT most_shown + 1 FROM settings);

CREATE TEMP VIEW sides(rank, side, file, coverage, passages) AS
SELECT rank, 0, a, a_coverage, passages FROM pairs, settings WHERE rank <= most_shown UNION ALL
SELECT rank, 1, b, b_coverage, passages FROM pairs, settings WHERE rank <= most_shown;

-- ---- Each side is cut into pieces: plain text from `start`, and then a mark from `pos` to before
-- `stop`. Where passages overlap, the mark has only what is new, which may be nothing. A last
-- piece has the rest of the text.

CREATE TEMP TABLE pieces(rank, side, n, passage, start, pos, stop, PRIMARY KEY (rank, side, n));

WITH places(rank, side, passage, pos, len) AS (
    SELECT rank, side, key, json_extract(value, printf('$[%d]', 2 * side)),
           json_extract(value, printf('$[%d]', 2 * side + 1))
    FROM sides, json_each(passages)
    UNION ALL
    SELECT rank, side, NULL, length(body) + 1, 0 FROM sides JOIN files ON id = file)
INSERT INTO pieces
SELECT rank, side, n, passage, start, max(start, pos), max(start, pos + len)
FROM (SELECT *, row_number() OVER earlier AS n, coalesce(max(pos + len) OVER earlier, 1) AS start
      FROM places WINDOW earlier AS (PARTITION BY rank, side ORDER BY pos, len DESC
                                     ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING));

-- The piece whose mark shows a passage.
CREATE TEMP TABLE targets(rank, side, passage, n, PRIMARY KEY (rank, side, passage));

INSERT INTO targets
SELECT rank, side, passage, max(n * (pos < stop)) OVER (PARTITION BY rank, side ORDER BY n)
FROM pieces;

-- substr() counts from the start each time. Cutting in halves keeps that quick for a long text.
CREATE TEMP VIEW cuts AS
WITH RECURSIVE part(rank, side, first, last, start, text) AS (
    SELECT rank, side, 1, (SELECT max(n) FROM pieces WHERE (rank, side) = (s.rank, s.side)), 1, body
    FROM sides AS s JOIN files ON id = file
    UNION ALL
    SELECT part.rank, part.side,
           CASE WHEN is_right THEN n ELSE first END,
           CASE WHEN is_right THEN last ELSE n - 1 END,
           CASE WHEN is_right THEN middle.start ELSE part.start END,
           CASE WHEN is_right THEN substr(text, middle.start - part.start + 1)
                ELSE substr(text, 1, middle.start - part.start) END
    FROM part CROSS JOIN pieces AS middle CROSS JOIN (SELECT 0 AS is_right UNION ALL SELECT 1)
    WHERE first < last AND (middle.rank, middle.side, n) = (part.rank, part.side, (first + last + 1) / 2))
SELECT rank, side, first AS n, text FROM part WHERE first = last;

-- ---- The page

CREATE TEMP VIEW labels AS
SELECT rank, side, name, printf('<span class="bar"><span style="width:%.1f%%"></span></span>' ||
                                '<span class="share">%s%%</span>', 100 * coverage,
                                CASE WHEN coverage < 0.01 THEN '&lt;1'
                                     ELSE CAST(100 * coverage + 1e-9 AS INTEGER) END) AS bar
FROM sides JOIN files ON id = file;

SELECT '<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="generator" content="rabinkarp report">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src ''none''; style-src ''unsafe-inline''">
<title>Shared passages</title>
<style>
body { font: 15px/1.5 system-ui, sans-serif; color: #1f2328; background: #fff;
       max-width: 78rem; margin: 0 auto; padding: 0 1.5rem 3rem; }
h1 { font-size: 1.5rem; margin: 1rem 0 0; }
h2 { font-size: 1.1rem; margin: 1.5rem 0 .4rem; }
h2 a { font-size: .85rem; font-weight: normal; margin-left: .6rem; }
a { color: #0a58ca; }
p { color: #59636e; margin: .2rem 0 .8rem; }
bdi { overflow-wrap: anywhere; }
table { border-collapse: collapse; width: 100%; }
th, td { text-align: left; padding: .25rem .8rem .25rem 0; border-bottom: 1px solid #d8dee4; }
th:last-child, td:last-child { text-align: right; padding-right: 0; }
.bar { display: inline-block; width: min(9rem, 10vw); height: .7rem; background: #e7ebef; }
.bar span { display: block; height: 100%; background: #c2410c; }
.share { display: inline-block; width: 3rem; text-align: right; }
.sides { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 1rem; }
h3 { display: flex; align-items: center; font-size: 1rem; margin: 0 0 .3rem; }
h3 bdi { flex: 1; text-align: left; }
.text { font: 15px/1.6 Georgia, serif; white-space: pre-wrap; overflow-wrap: anywhere;
        max-height: 75vh; overflow-y: auto; padding: .7rem .9rem; border: 1px solid #d8dee4; }
.text a { color: inherit; text-decoration: none; scroll-margin: 3rem; }
.text a:hover, .text a:target { outline: 2px solid #1f2328; }
.c0 { background: #ffe08a; } .c1 { background: #bfe3ff; }
.c2 { background: #c9f0c0; } .c3 { background: #ffd0dc; }
@media print { .text { max-height: none; } * { print-color-adjust: exact; } }
</style>
<h1 id="top">Shared passages</h1>
';

SELECT printf('<p>Files compared in <bdi>%s</bdi>: %d. A bar is the share of a file that the other' ||
              ' holds too, in passages of %d characters or more%s%s.</p>
',
    rk_highlight(folder, '', '', '', 'html'),
    (SELECT count(body) FROM files WHERE NOT is_template), min_len,
    (SELECT ', without the text of the template' FROM files WHERE is_template AND reason IS NULL),
    CASE WHEN most IS NOT NULL THEN printf(', unless more than %d files hold them', most) END)
FROM settings;

SELECT '<h2>Not compared</h2><ul id="unread">' WHERE (SELECT count(reason) FROM files);
SELECT '<li>', CASE WHEN is_template THEN 'The template ' ELSE '' END, name, ': ', reason, '</li>
' FROM files WHERE reason IS NOT NULL ORDER BY id;
SELECT '</ul>' WHERE (SELECT count(reason) FROM files);

SELECT CASE WHEN (SELECT count(body) FROM files WHERE NOT is_template) < 2
            THEN '<p>Nothing was compared: that takes two files that can be read.</p>'
            ELSE '<p>No two files share a passage.</p>' END
WHERE NOT EXISTS (SELECT 1 FROM pairs);
SELECT '<table><tr><th>Pair<th colspan="2">One file<th colspan="2">The other<th>Longest stretch
' WHERE EXISTS (SELECT 1 FROM pairs);
SELECT printf('<tr><td><a href="#pair%d">Pair %d</a><td>%s<td>%s<td>%s<td>%s<td>%,d
', rank, rank, x.name, x.bar, y.name, y.bar, longest)
FROM pairs JOIN labels AS x USING (rank) JOIN labels AS y USING (rank)
WHERE x.side = 0 AND y.side = 1 ORDER BY rank;
SELECT '</table>' WHERE EXISTS (SELECT 1 FROM pairs);
SELECT printf('<p>More pairs rank below these %d.</p>', most_shown)
FROM settings WHERE (SELECT count(*) FROM pairs) > most_shown;

SELECT html FROM (
    SELECT rank, side, 0 AS n,
           CASE side WHEN 0 THEN printf('
<h2 id="pair%d">Pair %d <a href="#top">Back to the list</a></h2><div class="sides">', rank, rank)
           ELSE '' END || '<div><h3>' || name || bar || '</h3><div class="text" dir="auto">' AS html
    FROM labels
    UNION ALL
    SELECT rank, side, n,
           rk_highlight(substr(text, 1, pos - start), '', '', '', 'html') || CASE
           WHEN passage IS NULL THEN CASE side WHEN 0 THEN '</div></div>' ELSE '</div></div></div>' END
           WHEN pos = stop THEN ''
           ELSE printf('<a id="m%d-%d-%d" href="#m%d-%d-%d" class="c%d">',
                       rank, side, n, rank, 1 - side,
                       (SELECT n FROM targets
                        WHERE (rank, side, passage) = (p.rank, 1 - p.side, p.passage)), passage % 4) ||
                rk_highlight(substr(text, pos - start + 1), '', '', '', 'html') || '</a>' END
    FROM cuts CROSS JOIN pieces AS p USING (rank, side, n))
ORDER BY rank, side, n;

SELECT '
</html>
';

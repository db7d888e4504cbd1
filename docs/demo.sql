-- What `make demo` runs: the project's own files as a table, searched five ways.
.mode box

CREATE TABLE files AS
SELECT name, rk_decode(data) AS body
FROM (SELECT name, data FROM fsdir('ext') UNION ALL SELECT name, data FROM fsdir('docs'))
WHERE name GLOB '*.[ch]' OR name GLOB '*.md';

.print "The table files(name, body) holds this project's code and manual."
SELECT rk_version() AS rabinkarp, rk_kernel() AS kernel, count(*) AS files,
       sum(length(body)) AS characters
FROM files;
.echo on

-- Which files mention the sieve most, and where first?
SELECT name, rk_count(body, 'sieve') AS count, rk_find(body, 'sieve') AS first
FROM files ORDER BY count DESC, name LIMIT 3;

-- A list of words, all found in one pass
SELECT pattern, count(*) AS count, count(DISTINCT name) AS files
FROM files, rk_matches(body, (SELECT rk_set(value) FROM json_each('["hash", "window", "text"]')),
                       'nocase, word')
GROUP BY pattern ORDER BY count DESC;

-- An index, to read only the rows that may match. 'loose' sees through case, accents and more.
CREATE VIRTUAL TABLE files_ix USING rk_index(files, name, body);
SELECT name, replace(rk_snippet(body, 'strasse', '[', ']', 40, 'loose'), char(10), ' ') AS found
FROM files_ix('strasse', 'loose') ORDER BY name LIMIT 3;

-- Despite two typos
SELECT matched, distance, count(*) AS count
FROM files, rk_near(body, 'roling hsah', 2, 'nocase, swaps, word')
GROUP BY matched ORDER BY count DESC LIMIT 3;

-- Runs each function over seeded texts and prints a digest of what it gives. Every platform must
-- print the same. The texts are long enough for the stride and for the rolling hash's lanes.

CREATE TABLE alphabets(name, letters);
INSERT INTO alphabets VALUES
  ('binary', 'ab'), ('dna', 'ACGT'), ('latin', 'etaoin shrdlu ETA,.1'),
  ('mixed', 'aAéÉßs  жЖйяЯ中文ǅ한😀-' || char(769)),
  ('scripts', 'łŁøİıςΣᾳאךأاカかｶＵu7٧ﬁ’''…. ' || char(9, 10, 13, 160, 173, 1614));

CREATE TABLE texts AS
WITH RECURSIVE draws(i, state) AS (
  VALUES (0, 20240229) UNION ALL SELECT i + 1, state * 48271 % 2147483647 FROM draws WHERE i < 12000)
SELECT name, group_concat(substr(letters, 1 + state / 64 % length(letters), 1), '') AS body
FROM alphabets CROSS JOIN draws GROUP BY name;
UPDATE texts SET body = body || substr(body, 2000, 3000);
INSERT INTO texts SELECT 'blob', CAST(body AS BLOB) FROM texts WHERE name = 'mixed';
INSERT INTO texts SELECT 'short ' || value, substr(body, 2990, value)
FROM texts, json_each('[7, 15, 33, 63, 64, 65, 130]') WHERE name = 'mixed';

CREATE TABLE patterns AS
SELECT name, substr(body, min(3000, length(body) / 3) + key % 3, value) AS needle
FROM texts, json_each('[1, 2, 3, 5, 8, 16, 17, 40, 64, 300, 1500]');

CREATE TABLE options AS
SELECT value AS option FROM json_each('["", "disjoint", "nocase", "noaccent word", "nocase alnum",
                                        "spaces", "loose"]');

SELECT 'unlike instr', count(*) FROM texts JOIN patterns USING (name)
WHERE rk_find(body, needle) <> instr(body, needle);

SELECT 'find', name, option, sum(rk_count(body, needle, option)),
       sum(rk_find(body, needle, -1, 2, option)),
       sum(rk_hash(rk_highlight(body, needle, '<', '>', option)) % 1000003)
FROM texts JOIN patterns USING (name), options
WHERE NOT (name = 'blob' AND option = 'loose') GROUP BY name, option;

SELECT 'matches', name, count(*), sum(pos), sum(len), sum(byte_offset)
FROM texts JOIN patterns USING (name), rk_matches(body, needle, 'nocase')
WHERE length(needle) > 2 GROUP BY name;

SELECT 'hash', name, rk_hash(body), rk_hash(body, 9223372036854775000, 9223372036854775783),
       (SELECT sum(hash % 1000003) FROM rk_hashes(substr(body, 1, 500), 9))
FROM texts ORDER BY name;

CREATE TABLE set_members AS
SELECT name, size.value AS size, substr(body, 1 + i * 37 % length(body), 4 + i % 23) AS member
FROM texts, json_each('[3, 40, 2000]') AS size,
     (SELECT pos AS i FROM rk_hashes(zeroblob(2000), 1))
WHERE i <= size.value AND length(body) > 1000;

SELECT 'set', name, size, option,
       (SELECT count(*) || ' ' || sum(pos * len)
        FROM rk_matches(body, (SELECT rk_set(member) FROM set_members AS m
                               WHERE m.name = texts.name AND m.size = sizes.size), option))
FROM texts JOIN (SELECT DISTINCT name, size FROM set_members) AS sizes USING (name), options
WHERE option IN ('', 'nocase alnum') ORDER BY name, size, option;

SELECT 'fingerprints', name, option, count(*), sum(pos), sum(hash % 1000003)
FROM texts, options, rk_fingerprints(body, 12, 8, option)
WHERE option IN ('', 'nocase alnum') GROUP BY name, option;

SELECT 'passages', name, count(*), sum(pos), sum(len), sum(source_pos)
FROM texts, rk_passages(substr(body, 9000), substr(body, 1, 8000), 20) GROUP BY name;

SELECT 'repeats', name, count(*), sum(pos), sum(len), sum(source_pos)
FROM texts, rk_repeats(body, 20, 'nocase') GROUP BY name;

SELECT 'coverage', name, CAST(rk_coverage(substr(body, 9000), substr(body, 1, 8000), 20) * 1e6 AS INTEGER)
FROM texts WHERE length(body) > 9000 ORDER BY name;

SELECT 'words', name, count(*), sum(pos), sum(len)
FROM texts, rk_repeats(body, 20, 'loose word') WHERE name <> 'blob' GROUP BY name;

SELECT 'rewrite', name, rk_hash(rk_replace(body, substr(body, 3, 2), 'é', 'nocase')),
       rk_hash(rk_translate(body, (SELECT rk_set(needle, length(needle)) FROM patterns AS p
                                   WHERE p.name = texts.name AND length(needle) > 2)))
FROM texts ORDER BY name;

SELECT 'revcomp', rk_hash(rk_revcomp(body)), rk_hash(rk_revcomp(replace(body, 'T', 'U'), 'rna'))
FROM texts WHERE name = 'dna';

SELECT 'show', name, sum(rk_contains(substr(body, 1, 2000), needle, 'nocase')),
       sum(rk_hash(rk_snippet(body, needle, '<', '>', 60, 'nocase html')) % 1000003)
FROM texts JOIN patterns USING (name) WHERE name <> 'blob' GROUP BY name;

SELECT 'all', name, size, rk_contains(substr(body, 1, 5000), members, 'all')
FROM texts JOIN (SELECT name, size, rk_set(member) AS members FROM set_members GROUP BY name, size)
     USING (name) ORDER BY name, size;

SELECT 'lines', name, count(*), sum(line_number), sum(pos), sum(len), sum(hits)
FROM texts JOIN patterns USING (name), rk_lines(body, needle, 'nocase') GROUP BY name;

SELECT 'decode', name, rk_decode(CAST(body AS BLOB)) = body,
       rk_hash(rk_decode(CAST(body AS BLOB), 'koi8-r'))
FROM texts WHERE name IN ('latin', 'mixed', 'scripts') ORDER BY name;
SELECT 'decode', rk_decode(column1)
FROM (VALUES (x'FFFE3604E9003DD800DE'), (x'FEFF043600E9D83DDE00'), (x'0000FEFF0001F600'), (x'636166E9'));

SELECT 'near', name, value, count(*), sum(pos), sum(len), sum(distance)
FROM texts JOIN patterns USING (name), json_each('["", "nocase swaps", "nogaps", "word"]'),
     rk_near(substr(body, 1, 6000), needle, min(length(needle) / 4, 9), value)
WHERE length(needle) IN (8, 17, 64, 300) GROUP BY name, value;

SELECT 'near set', name, count(*), sum(pos), sum(distance)
FROM texts, rk_near(body, (SELECT rk_set(member) FROM set_members AS m
                           WHERE m.name = texts.name AND size = 40 AND length(member) > 12), 2)
GROUP BY name;

SELECT 'iupac', count(*), sum(pos) FROM texts, rk_near(body, 'GANTCRYWA', 1, 'iupac')
WHERE name = 'dna';

SELECT 'distance', name, rk_distance(body, substr(body, 101, 20) || substr(body, 123, 20), 5)
FROM texts WHERE length(body) > 1000 AND name <> 'blob' ORDER BY name;

SELECT 'pairs', a, b, CAST(a_coverage * 1e6 AS INTEGER), CAST(b_coverage * 1e6 AS INTEGER), longest,
       rk_hash(passages)
FROM rk_pairs((SELECT rk_set(substr(body, value, 3500), name || value)
               FROM texts, json_each('[1, 2500, 11000]')
               WHERE name IN ('dna', 'mixed', 'scripts')), 20, 'nocase');

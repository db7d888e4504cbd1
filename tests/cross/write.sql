-- Makes a database with an index and a kept set, for read.sql to search on another platform.

CREATE TABLE notes(id INTEGER PRIMARY KEY, title, body);
WITH RECURSIVE draws(i, state) AS (
  VALUES (0, 20240229) UNION ALL SELECT i + 1, state * 48271 % 2147483647 FROM draws WHERE i < 90000)
INSERT INTO notes
SELECT (i / 300) * 1000000007 - 5000000000, 'note ' || (i / 300),
       group_concat(substr('etaoinshrdlu  ETAéßłжЖя中文京한😀', 1 + state / 64 % 28, 1), '')
FROM draws GROUP BY i / 300;
INSERT INTO notes SELECT 1, 'long', group_concat(body) FROM notes WHERE id % 7 = 0;

CREATE VIRTUAL TABLE notes_index USING rk_index(notes, title, body);
INSERT INTO notes VALUES (2, 'later', 'a needle in Łódź'), (3, NULL, 'A NEEDLE');
UPDATE notes SET body = body || ' Needle' WHERE id % 11 = 0;
DELETE FROM notes WHERE id % 13 = 0;

CREATE TABLE words AS SELECT substr(body, 40, 6) AS word, id FROM notes WHERE id % 5 = 0;
CREATE VIRTUAL TABLE kept USING rk_set(words, word, id);

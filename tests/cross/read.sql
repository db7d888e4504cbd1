-- Searches and changes the database that write.sql made. It must print the same, whichever platform
-- wrote it. Each search is set beside one that reads every row.

INSERT INTO notes_index(notes_index) VALUES ('check');
SELECT json_extract(rk_index_status('notes_index'), '$.state');

CREATE TEMP VIEW searches AS
SELECT option.value AS option, count(*),
       sum((SELECT count(*) FROM notes_index(needle, option.value))),
       min((SELECT total(rowid) FROM notes_index(needle, option.value)) =
           (SELECT total(id) FROM notes
            WHERE rk_contains(title, needle, option.value) OR rk_contains(body, needle, option.value)))
FROM (SELECT substr(body, 100, value) AS needle FROM notes, json_each('[1, 3, 4, 9, 40]')
      WHERE notes.id % 97 = 0 UNION ALL SELECT 'needle'),
     json_each('["", "nocase", "loose"]') AS option
GROUP BY option.value;

CREATE TEMP VIEW set_search AS
SELECT count(*), sum(notes_index.rowid % 1009), sum(rk_count(body, patterns))
FROM kept, notes_index(patterns);

SELECT * FROM searches;
SELECT * FROM set_search;
SELECT group_concat(rowid) FROM notes_index WHERE body LIKE 'a ne_dle%';

INSERT INTO notes SELECT id + 1, 'copy', substr(body, 50) FROM notes WHERE id % 3 = 1 AND id > 9;
INSERT INTO words VALUES ('needle', 0);
INSERT INTO notes_index(notes_index) VALUES ('update');
INSERT INTO notes_index(notes_index) VALUES ('check');
SELECT * FROM searches;
SELECT * FROM set_search;

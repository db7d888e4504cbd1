#!/bin/sh
# Usage: run.sh EXTENSION PRELOAD
# Starts three dqlite nodes on loopback, each under another kernel ceiling. Only a leader answers,
# so leaders are killed until every node has been asked the same questions.
# shellcheck disable=SC2317 # check and eventually call the functions
set -u
extension=$1 preload=$2
. tests/packages/check.sh
nodes='scalar avx2 avx512' # a node is named after its ceiling

rows="CREATE TABLE notes AS
  WITH RECURSIVE ids(id) AS (VALUES (1) UNION ALL SELECT id + 1 FROM ids WHERE id < 300)
  SELECT id, printf('%.*c', id * 7, 'x') || iif(id % 3, ' Cat ', ' dog and DOG ') AS body FROM ids"
row_search="SELECT count(*) || ' at ' || sum(pos) FROM notes, rk_matches(body, 'dog')"
set_search="SELECT group_concat(total, ', ') FROM (
  SELECT tag || ' ' || count(*) AS total
  FROM notes, rk_matches(body, (SELECT rk_set(column1, column2)
                                FROM (VALUES ('cat', 'feline'), ('dog', 'canine'))), 'nocase word')
  GROUP BY tag)"
watchers="CREATE TABLE pets AS SELECT 'Cat' AS word;
  CREATE VIRTUAL TABLE kept USING rk_set(pets, word);
  CREATE VIRTUAL TABLE notes_index USING rk_index(notes, body)"
index_search="SELECT (SELECT count(*) FROM notes_index('x  CAT', 'loose')) || ', ' ||
                     (SELECT count(*) FROM kept, notes_index(patterns))"
other_functions="SELECT printf('%s, %s, %s, %s, %s, %s, %s',
    rk_contains(body, 'AND', 'loose'), rk_snippet(body, 'and', '[', ']', 11),
    (SELECT hits FROM rk_lines(body, 'dog', 'nocase')), rk_decode(x'636166E9'),
    (SELECT matched FROM rk_near(body, 'dog an DOG', 1)), rk_distance(body, 'dig', 1),
    (SELECT longest FROM rk_pairs((SELECT rk_set(body, id) FROM notes WHERE id IN (3, 6)))))
  FROM notes WHERE id = 3"

# Each node needs two ports: one for dqlite, and one for a web page that nothing here uses.
python3 - "$scratch" "$nodes" <<'END' || exit 1
import socket, sys
held = []
for name in sys.argv[2].split():
    for use in "db", "api":
        held.append(socket.create_server(("127.0.0.1", 0)))
        with open(f"{sys.argv[1]}/{name}.{use}", "w") as file:
            print("%s:%d" % held[-1].getsockname(), file=file)
END

address() {
    cat "$scratch/$1.db"
}

# start NODE [OPTION...]
start() {
    node=$1
    shift
    # Registering initialises SQLite, after which go-dqlite can no longer make it single-threaded.
    RABINKARP_KERNEL=$node LD_PRELOAD=$preload GO_DQLITE_MULTITHREAD=1 \
        dqlite-demo --db "$(address "$node")" --api "$(cat "$scratch/$node.api")" \
        --dir "$scratch/$node" "$@" >>"$scratch/$node.log" 2>&1 &
    echo $! >"$scratch/$node.pid"
}

stop() {
    [ -e "$scratch/$1.pid" ] || return 0
    pid=$(cat "$scratch/$1.pid")
    rm "$scratch/$1.pid"
    kill -KILL "$pid"
    wait "$pid" 2>/dev/null
}

at_exit() {
    for node in $nodes; do stop "$node"; done
}

ask() {
    running=$(for node in $nodes; do [ ! -e "$scratch/$node.pid" ] || address "$node"; done)
    timeout 10 dqlite --servers "$(echo "$running" | paste -sd,)" search "$1"
}

eventually() {
    for _ in $(seq 20); do
        "$@" >/dev/null 2>&1 && return
        sleep 1
    done
    echo "Gave up waiting for: $*"
    tail "$scratch"/*.log
    exit 1
}

has_voters() {
    [ "$(ask .cluster | grep -c voter)" -eq "$1" ]
}

# question_leader INDEX_ANSWER
question_leader() {
    eventually ask 'SELECT count(*) FROM notes'
    leader=$(basename "$(grep -lxF "$(ask .leader)" "$scratch"/*.db)" .db)
    leaders="$leaders $leader"
    tier=$(kernel_under "$leader" "$extension")
    check "node $leader leads, on the $tier kernel" "$tier" ask 'SELECT rk_kernel()'
    check "node $leader: the main job" "$main_answer" ask "$main_job"
    check "node $leader: a search of the replicated rows" '100 at 106250' ask "$row_search"
    check "node $leader: a set search" 'canine 200, feline 200' ask "$set_search"
    check "node $leader: the other functions" \
        '1, …dog [and] DOG…, 2, café, dog and DOG, 1, 34' ask "$other_functions"
    check "node $leader: the index and the kept set" "$1" ask "$index_search"
}

count_distinct() {
    echo "$1" | xargs -n1 | sort -u | wc -l
}

leaders=
start scalar
eventually has_voters 1
start avx2 --join "$(address scalar)"
start avx512 --join "$(address scalar)"
eventually has_voters 3
ask "$rows" && ask "$watchers" || exit 1
question_leader '200, 200'
first=$leader

stop "$first"
question_leader '200, 200'

# The first node misses these writes, so when it is back only the third can win the election.
ask "CREATE TABLE counts AS SELECT rk_count(body, 'dog', 'nocase') AS dogs FROM notes" || exit 1
ask "INSERT INTO notes VALUES (301, 'x cats, eel'); INSERT INTO pets VALUES ('eel')" || exit 1
check "node $leader: its index and kept set follow a write" '201, 201' ask "$index_search"
stop "$leader"
start "$first"
question_leader '201, 201'

check "what the second leader computed is on the third" 200 ask 'SELECT sum(dogs) FROM counts'
check "every node has led" 3 count_distinct "$leaders"
finish

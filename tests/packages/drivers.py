"""Usage: drivers.py DRIVER QUERY. Loads the extension as docs/install.md says."""

import sys

import apsw
import sqlalchemy
import sqlite_rabinkarp


def through_apsw(query):
    db = apsw.Connection(":memory:")
    db.enableloadextension(True)
    db.loadextension(sqlite_rabinkarp.loadable_path())
    return db.execute(query).fetchone()[0]


def through_sqlalchemy(query):
    engine = sqlalchemy.create_engine("sqlite://")
    sqlalchemy.event.listen(engine, "connect", lambda db, _: sqlite_rabinkarp.load(db))
    with engine.connect() as connection:
        return connection.exec_driver_sql(query).scalar()


print({"apsw": through_apsw, "sqlalchemy": through_sqlalchemy}[sys.argv[1]](sys.argv[2]))

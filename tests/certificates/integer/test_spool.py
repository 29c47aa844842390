"""A full temporary folder loses no record."""

import tempfile

import pytest

from certificates.integer.spool import NoRoomError, Spool

RECORDS = [bytes([k]) * 1000 for k in range(20)]


def test_a_file_that_fills_up_midway_loses_nothing():
    resource = pytest.importorskip("resource")
    spool, before = Spool(buffer=1500), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4500, before[1]))
    try:
        starts = [spool.append(record) for record in RECORDS]
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert [spool.read(start, 1000) for start in starts] == RECORDS


def test_memory_is_no_endless_substitute(monkeypatch, tmp_path):
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "absent"))
    spool = Spool(buffer=0, spare=2500)
    starts = [spool.append(record) for record in RECORDS[:3]]
    with pytest.raises(NoRoomError, match="No such file or directory; set TMPDIR"):
        spool.append(RECORDS[3])
    assert [spool.read(start, 1000) for start in starts] == RECORDS[:3]

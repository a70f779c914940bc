import pytest

from gridcommit.store import search

NAMES = ["100% wind", "100 wind", "a_b", "axb", "back\\slash", 'it\'s "so"; --', "{x,y}", "Straße", "ÅNGSTRÖM", None]


@pytest.fixture(params=["among the newest", "by the indexes"])
def found(request, store, monkeypatch):
    monkeypatch.setattr(search, "RECENT_JOBS", 100 if request.param == "among the newest" else 0)

    def found(limit=5, **wanted):
        return [job.name for job in store(search.page, "ada", limit, search.Search(**wanted))]

    return found


def test_search_text_is_only_text(store, found):
    for name in NAMES:
        store.add(name=name)
    store.add(name="100% wind", owner="bob")
    for text in ("%", "0% W", "_", "\\", "'", '"so"; --', "{x,y}", ",", ".*", "strasse", "åNGSTRöm", "wind", "\0", "z"):
        expected = [name for name in NAMES[::-1] if name and text.casefold() in name.casefold()]
        assert found(text=text) == expected
    assert found(text="wind", limit=1) == ["100 wind"]


def test_a_tag_matches_whole_wherever_its_colons_are(store, found):
    tags = {"plain": {"a": "b"}, "in value": {"a": "b:c"}, "in key": {"a:b": "c"}, "two": {"a": "b", '"': ""}}
    for name, each in tags.items():
        store.add(name=name, tags=each)
    assert found(tags=("a:b",)) == ["two", "plain"]
    assert found(tags=("a:b:c",)) == ["in key", "in value"]
    assert found(tags=("a:b", '":')) == found(tags=("a:b",), text="W") == ["two"]
    assert found(tags=("a:",)) == found(tags=("a:B",)) == found(tags=("a:b",), status="failed") == []

"""What was released stays: names, arguments, flags, exit codes, JSON keys and columns."""

import interface
import pytest

from robustprice import cli

RELEASED = interface.released()
NAMES = interface.names()


def subjects(kind):
    return [subject for subject in RELEASED if subject.startswith(kind)]


def breaks(old, new):
    """The arguments for which a call of the ``old`` signature would not work on the ``new``."""

    def name(word):
        return word.partition("=")[0].rstrip(":")

    now, found = {name(word): word for word in new}, []
    for place, word in enumerate(old):
        spelling, _, default = word.partition("=")
        today, _, default_today = now.pop(name(word), "").partition("=")
        by_position = not spelling.endswith(":") and not spelling.startswith("**")
        moved = by_position and (today != spelling or name(new[place]) != spelling)
        if not today or moved or default not in ("", default_today):
            found.append(word)
    return found + [word for word in now.values() if "=" not in word and word[0] != "*"]


@pytest.mark.parametrize(
    "new", ["a b=2 c:=3", "b=1 a c:=3", "a b:=1 c:=3", "a b=1", "a b=1 c:=3 d:", "a b c:=3"]
)
def test_a_changed_signature_is_noticed(new):
    old = ["a", "b=1", "c:=3"]
    assert breaks(old, new.split())
    assert not breaks(old, ["a=0", "b=1", "c=3", "d:=4"])


def test_every_released_name_takes_the_same_arguments():
    assert [name for name in subjects("robustprice") if name not in NAMES] == []
    broken = {name: breaks(RELEASED[name], NAMES[name]) for name in subjects("robustprice")}
    assert {name: words for name, words in broken.items() if words} == {}


def test_every_released_flag_takes_the_same_values():
    today = interface.flags()
    for flag in subjects("flag:"):
        assert set(RELEASED[flag]) <= set(today.get(flag, ())), flag


@pytest.mark.parametrize("name", interface.RUNS)
def test_the_command_keeps_its_exit_code_and_json_keys(name):
    assert set(RELEASED[f"run:{name}"]) - set(interface.run(name)) == set()


def test_a_closed_pipe_keeps_its_exit_code(monkeypatch, tmp_path):
    def closed():
        raise BrokenPipeError

    with (tmp_path / "out").open("w") as out, monkeypatch.context() as patch:
        patch.setattr(out, "flush", closed)
        patch.setattr(out, "reconfigure", lambda **_: None)
        patch.setattr("sys.stdout", out)
        assert cli.main(["--json"]) == 141


def test_the_study_s_tables_keep_their_columns():
    for table, columns in interface.columns().items():
        assert columns[: len(RELEASED[table])] == RELEASED[table]


def test_whatever_is_public_is_pinned():
    unpinned = (NAMES | interface.flags()).keys() - RELEASED.keys()
    assert not unpinned, "If these are to be kept for good, run: python tests/interface.py"

import pytest

from dbd.front.cli.options import UsageError, parse_options, positive_number

TABLE = {
    ("file",): {"metavar": "FILE", "help": "a file"},
    ("-t", "--time"): {"type": positive_number, "help": "a limit"},
    ("--to",): {"choices": ["a", "b"], "default": "a", "help": "a target"},
    ("--also",): {"action": "append", "help": "more"},
    ("--flag",): {"action": "store_true", "help": "a switch"},
}
DEFAULTS = {"file": "f", "time": None, "to": "a", "also": None, "flag": False}


@pytest.mark.parametrize(
    ("line", "values"),
    [
        ("f", {}),
        ("-t5 f", {"time": 5}),
        ("f -t 5 --flag", {"time": 5, "flag": True}),
        ("--time=5 --to b -", {"time": 5, "to": "b", "file": "-"}),
        ("--also=x=y --also z f", {"also": ["x=y", "z"]}),
        ("-- --flag", {"file": "--flag"}),
    ],
)
def test_spellings(line, values):
    assert vars(parse_options(line.split(), TABLE)) == DEFAULTS | values


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "missing FILE"),
        ("f g", "unexpected argument 'g'"),
        ("f --fla", "unknown option --fla"),
        ("f --flag=1", "takes no value"),
        ("f -t", "needs a value"),
        ("f -t -1", "--time: expected a positive number"),
        ("f --to c", "one of a, b"),
    ],
)
def test_faults(line, cause):
    with pytest.raises(UsageError, match=cause):
        parse_options(line.split(), TABLE)


def test_help_lists_every_option(capsys):
    with pytest.raises(SystemExit):
        parse_options(["--help"], TABLE, "dbd try")
    text = capsys.readouterr().out
    assert text.startswith("usage: dbd try [options] FILE\n")
    assert all(settings["help"] in text for settings in TABLE.values())

from recovery_site.cli.progress import shown_progress
from solver.model.result import Progress

RUN = [
    Progress("compiling", 0.2, None),
    Progress("compiling", 0.2, None),
    Progress("feasibility", 0.3, None),
    *(Progress("oscillation", 1 + tenths / 10, 5000.0 - tenths) for tenths in range(61)),
]


def shown(capsys):
    with shown_progress(60) as on_progress:
        for progress in RUN:
            on_progress(progress)
    output = capsys.readouterr()
    assert output.out == ""
    return output.err


def test_off_a_terminal_there_are_occasional_plain_lines(capsys, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "0")
    notice, *lines = shown(capsys).splitlines()
    assert notice.startswith("Compiling the search. This happens once")
    assert [" ".join(line.split()) for line in lines] == [
        "0.3 s feasibility no valid plan yet",
        "1.0 s oscillation best cost 5,000.00",
        "6.0 s oscillation best cost 4,950.00",
    ]


def test_on_a_terminal_there_is_a_bar_with_the_best_cost(capsys, monkeypatch):
    monkeypatch.setenv("TTY_COMPATIBLE", "1")
    monkeypatch.setenv("TERM", "xterm")
    screen = shown(capsys)
    assert screen.count("Compiling the search") == 1
    assert "━" in screen
    assert "/60 s  best cost 4,940.00" in screen

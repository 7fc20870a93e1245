import sys

from core.report.reproduction import evaluate_command
from ntdtui.cli.command_text import command_text
from ntdtui.tui.command_line import command_line


def test_on_windows_commands_have_its_quotes(monkeypatch):
    source, overrides = r"C:\R&D\my net.csv", {"max_cost": 5.0}
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        quoted, in_the_app = command_text("solve", [source], overrides), command_line("solve", source, overrides)
        again = evaluate_command(quoted, ["1", "2"])
    assert quoted == in_the_app == r'ntd solve "C:\R&D\my net.csv" --max-cost 5'
    assert again == r'ntd evaluate "C:\R&D\my net.csv" --max-cost 5 --links "1,2"'

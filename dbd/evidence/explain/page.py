"""An explanation as one HTML page. Its tree folds without a script, and it loads nothing."""

from __future__ import annotations

from html import escape
from typing import Any

OPEN_LEVELS = 4

HEAD = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>{title}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ font: 15px/1.6 system-ui, sans-serif; margin: 2em auto; max-width: 70em; padding: 0 1em; }}
body > details {{ margin-bottom: 1em; }}
body > details > summary {{ font-weight: 600; }}
details > details, details > p {{ font-family: ui-monospace, monospace; font-size: 14px; margin: 0 0 0 1.2em; }}
details details {{ border-left: 1px solid #8884; }}
details > p {{ padding-left: 1.1em; }}
summary {{ cursor: pointer; }}
summary, p {{ overflow-wrap: anywhere; white-space: pre-wrap; }}
.row, .absence {{ background: #e9b20025; }}
.change {{ background: #00a86b25; }}
</style>
</head>
<body>
<h1>{title}</h1>
"""


def page_of(status: str, lines: list[tuple[int, dict[str, Any]]]) -> str:
    """`lines` are the nodes, each with its depth. The analysis starts folded."""
    pieces, level = [HEAD.format(title=escape(f"dbd: {status}"))], 0
    for depth, node in lines:
        pieces += ["</details>\n"] * (level - depth)
        content, level = f' class="{escape(node["kind"])}">{escape(node["text"])}', depth + bool(node["children"])
        if node["children"]:
            is_open = depth < OPEN_LEVELS and node["kind"] != "analysis"
            pieces.append(f"<details{' open' * is_open}><summary{content}</summary>\n")
        else:
            pieces.append(f"<p{content}</p>\n")
    return "".join([*pieces, "</details>\n" * level, "</body>\n</html>\n"])

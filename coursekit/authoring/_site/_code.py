"""Markup that lets a long line of code wrap under its own indentation. It adds no character."""

import re

_BLOCK = re.compile(r"(?<=<pre>)(<span></span>)?(.*?)(?=</pre>)", re.DOTALL)
_INDENT = re.compile(r"^((?:<[^>]+>)*)( +)")
_OPENING = re.compile(r'<span class="p">[^<]*[(\[{]</span>')
_TRAILING_COMMENT = re.compile(r'(</span> +<span class="c1)(?=">)')
_DEEPEST = 20  # a deeper indentation would leave no room on a phone, so it may wrap too


def mark_lines(html: str) -> str:
    # Pygments closes its tags at the end of every line.
    return _BLOCK.sub(lambda block: "\n".join(map(_line, block[2].split("\n"))), html)


def _line(line: str) -> str:
    if not line:
        return line
    line = _TRAILING_COMMENT.sub(r"\1 course-remark", _OPENING.sub(r"\g<0><wbr>", line))
    if indent := _INDENT.match(line):
        depth = len(indent[2])
        if depth <= _DEEPEST:
            line = _INDENT.sub(r'\1<span class="course-indent">\2</span>', line)
        return f'<span class="course-line" style="--indent: {min(depth, _DEEPEST)}ch">{line}</span>'
    return f'<span class="course-line">{line}</span>'

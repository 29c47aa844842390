import pytest

import exactlp


@pytest.fixture
def judged(tmp_path):
    """Judges a model's text against the texts or bytes of files."""

    def saved(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    def judge(model, solution=None, *, tolerance=None, **others):
        model = exactlp.parse(model) if isinstance(model, str) else model
        files = {key: saved(key, content) for key, content in others.items()}
        path = None if solution is None else saved("answer", solution)
        return exactlp.verify(model, path, tolerance=tolerance, **files)

    return judge

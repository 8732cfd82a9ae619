import base64
import http.client
import json
from urllib.parse import urlsplit

import pytest

import funicular as fn
from funicular.core.model import limits
from funicular.files.problem.writing import to_document
from funicular.web.sent_files import MOST_SENT_BYTES, open_sent
from funicular.web.views import download, view
from tests.problems import GALLERY, ROOT, random_problem, three_hinged

PROBLEM = to_document(three_hinged(fn.PointLoad(at=5, down=16)))
STRUCTURES = [path for kind in ("truss", "frame") for path in sorted((ROOT / "tests/cases").glob(f"{kind}-*.toml"))]


def ask(address, path, body=None, **headers):
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    data = body if body is None or isinstance(body, str) else json.dumps(body)
    connection.request(
        "GET" if body is None else "POST", path, data, {key.replace("_", "-"): value for key, value in headers.items()}
    )
    reply = connection.getresponse()
    answer = reply.status, reply.read().decode()
    connection.close()
    return answer


def test_the_guards(address, tmp_path):
    assert urlsplit(address).hostname == "127.0.0.1"
    assert ask(address, "/view", {"problem": PROBLEM}, Origin=address.rstrip("/"))[0] == 200
    assert ask(address, "/", Host="elsewhere.example")[0] == 403
    assert ask(address, "/view", {"problem": PROBLEM}, Origin="http://elsewhere.example")[0] == 403
    assert ask(address, "/view", {"problem": PROBLEM}, Origin="null")[0] == 403
    assert ask(address, "/view", "", Content_Length=str(limits.PROBLEM_BYTES + 1))[0] == 413
    assert {ask(address, path)[0] for path in ("/../app.py", "/..%2Fapp.py", "/app.py")} == {404}
    for nonsense in ("[1]", "{", {}, {"problem": PROBLEM, "held": 3}, {"problem": PROBLEM, "step": "x"}):
        assert ask(address, "/view", nonsense)[0] == 422
    table = tmp_path / "loads.csv"
    table.write_text("x,down\n5,1\n")
    for named in ({"loads": [{"type": "table", "file": str(table)}]}, {"arch": {"file": str(table)}}):
        status, answer = ask(address, "/view", {"problem": PROBLEM | named})
        assert (status, "no file is opened" in answer) == (422, True)
        status, answer = ask(address, "/open", {"problem": PROBLEM | named, "files": {}})
        assert (status, "was not sent" in answer) == (422, True)
    assert ask(address, "/open", "", Content_Length=str(MOST_SENT_BYTES + 1))[0] == 413
    for nonsense in ({}, {"files": {"a.toml": 3}}, {"files": {"a.toml": "?"}}, {"files": {}, "name": str(table)}):
        assert ask(address, "/open", nonsense)[0] == 422


def test_a_sent_problem_has_the_limit_of_one_on_disk(monkeypatch):
    text = b"cable = { span = 40, sag = 4 }"
    request = {"name": "a.toml", "files": {"a.toml": base64.b64encode(text).decode()}}
    assert open_sent(request)["problem"]["cable"] == {"span": 40, "sag": 4}
    monkeypatch.setattr(limits, "PROBLEM_BYTES", len(text) - 1)
    with pytest.raises(fn.InputError, match=r"a\.toml: .*30 bytes are more than the limit"):
        open_sent(request)


def one_of_each_make(paths):
    """The page treats alike all problems that have the same tables, keys of their own table and types of load."""

    def make(path):
        problem = fn.read(path)
        document = to_document(problem)
        tables = document.keys() - {"title", "description", "units", "stations", "drawing", "expect"}
        return frozenset({*tables, *document[problem.kind], *(load.type for load in problem.loads)})

    return list({make(path): path for path in paths}.values())


@pytest.mark.parametrize(
    "source",
    [*one_of_each_make([*STRUCTURES, *GALLERY]), *range(14)],
    ids=lambda source: getattr(source, "stem", source),
)
@pytest.mark.sampled(7)
def test_any_problem_shows_the_drawing_that_draw_makes_and_can_be_dragged(source, monkeypatch):
    problem = random_problem(source) if isinstance(source, int) else fn.read(source)
    result = fn.solve(problem)

    def solved_once(sent):
        assert sent == problem
        return result

    monkeypatch.setattr("funicular.web.views.solve", solved_once)
    answer = json.loads(json.dumps(view({"problem": to_document(problem)}), allow_nan=False))
    # One line composes the sheet of every kind, so the small problems are enough to compare.
    if isinstance(source, int):
        assert answer["svg"] == fn.draw(result).svg()
    held = view({"problem": answer["problem"], "held": answer["placement"], "quick": True})
    places = [[each[axis] for each in shown["handles"] for axis in "xy"] for shown in (held, answer)]
    assert places[0] == pytest.approx(places[1], abs=0.02)
    assert places[0]


@pytest.mark.parametrize(
    ("kind", "start"),
    [
        ("svg", b"<svg"),
        ("png", b"\x89PNG"),
        ("pdf", b"%PDF"),
        ("dxf", b"  0\nSECTION"),
        ("html", b"<!doctype"),
        ("csv", b"x (m)"),
    ],
)
@pytest.mark.sampled(2)
def test_every_format_downloads(kind, start):
    assert download({"problem": PROBLEM, "format": kind}).startswith(start)


def test_an_aborted_request_prints_nothing(address, server_log):
    assert ask(address, "/")[0] == 200
    connection = http.client.HTTPConnection(urlsplit(address).netloc, timeout=60)
    connection.request("POST", "/view", "{", {"Content-Length": "1000"})
    connection.close()
    # The server has one thread, so by the second answer it has dealt with the first.
    assert [ask(address, "/")[0] for _ in range(2)] == [200, 200]
    assert server_log.read_text() == ""

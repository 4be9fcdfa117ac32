import base64
import shutil
import socket
import threading
import time

import pytest

from pumpwright.app.web.guard import MAX_REQUEST_BYTES
from pumpwright.app.web.server import listen
from pumpwright.app.web.worker import Busy, Fault, Worker
from pumpwright.core.errors import InputError

JSON = {"Content-Type": "application/json"}
QUESTION = {"case": {"duty": {"flow": "25 m3/h", "head": "36 m"}}}


def test_it_listens_on_loopback_only():
    with listen(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


def test_a_busy_port_is_explained(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("serve", "--port", taken.getsockname()[1], "--no-browser")
    assert run.code == 2
    assert "is in use" in run.err


def test_without_the_extra_the_message_says_what_to_install(cli, monkeypatch):
    monkeypatch.setattr("pumpwright.app.cli.commands.serve.find_spec", lambda _: None)
    run = cli("serve")
    assert run.code == 2
    assert '".[web]"' in run.err


@pytest.mark.parametrize(
    "headers",
    [
        {"Host": "other.invalid"},
        {"Host": "localhost.other.invalid"},
        {"Origin": "http://other.invalid"},
        {"Origin": "http://127.0.0.1"},
        {"Origin": "null"},
    ],
    ids=str,
)
def test_a_foreign_host_or_origin_is_refused(client, headers):
    assert client.get("/", headers=headers).status_code == 403
    assert client.post("/api/design", json=QUESTION, headers=headers).status_code == 403


def test_its_own_names_are_answered(client):
    headers = {"Host": "localhost:9000", "Origin": "http://localhost:9000"}
    assert client.post("/api/design", json=QUESTION, headers=headers).status_code == 200


def test_a_plain_form_is_refused(client):
    assert client.post("/api/design", data={"case": "{}"}).status_code == 415


@pytest.mark.parametrize("chunked", [False, True])
def test_a_large_request_is_refused(client, chunked):
    body = b" " * (MAX_REQUEST_BYTES + 1)
    content = iter([body[:1000], body[1000:]]) if chunked else body
    assert client.post("/api/design", content=content, headers=JSON).status_code == 413


@pytest.mark.parametrize("route", ["/", "/static/main.js", "/api/pages", "/nothing"])
def test_every_answer_has_the_policy(client, route):
    policy = client.get(route).headers["Content-Security-Policy"]
    assert "default-src 'none'" in policy
    assert "unsafe" not in policy


def test_only_the_pages_own_files_are_served(client):
    assert client.get("/static/main.js").headers["Content-Type"].startswith("text/javascript")
    assert client.get("/static/..%2Froutes.py").status_code == 404


@pytest.mark.parametrize("absolute", [False, True])
def test_no_file_that_a_case_names_is_opened(client, examples, server_folder, absolute):
    def on_disk(name):
        copy = shutil.copy(examples / name, server_folder)
        return str(copy) if absolute else name

    curve, log, pump = map(on_disk, ("pump.csv", "factory-test-log.csv", "centrifugal.toml"))
    test = client.get("/api/pages").json()["pages"]["test"]["example"]
    cases = [
        ("operate", {"pumps": [{"curve": curve}], "system": {"static_head": "20 m"}}),
        ("test", {"rig": {"log": log}}),
        *(
            ("test", test | {"rig": test["rig"] | {"predicted": one}})
            for one in (curve, pump, {"curve": curve})
        ),
    ]
    asked = [(job + kind, case) for job, case in cases for kind in ("", "/report", "/dxf")]
    for route, case in [*asked, ("columns", cases[1][1])]:
        response = client.post(f"/api/{route}", json={"case": case})
        assert "did not come with the case" in response.json()["why"], route
    text = base64.b64encode(f"[rig]\nlog = '{log}'".encode()).decode()
    opened = client.post("/api/open", json={"name": pump, "base64": text}).json()
    assert opened["case"] == {"rig": {"log": log}}


@pytest.fixture
def worker():
    worker = Worker(waiting=0)
    worker.start()
    yield worker
    worker.stop()


def test_a_long_job_is_stopped_and_the_next_one_runs(worker):
    worker.seconds = 0.05
    with pytest.raises(InputError, match="takes longer"):
        worker.run(time.sleep, 600)
    worker.seconds = 60
    assert worker.run(abs, -2) == 2
    with pytest.raises(Fault, match="ZeroDivision"):
        worker.run(divmod, 1, 0)


def test_jobs_do_not_pile_up(worker):
    sending, refused = threading.Event(), threading.Event()

    class Slow:
        def __reduce__(self):
            sending.set()
            refused.wait()
            return int, ()

    first = threading.Thread(target=worker.run, args=(abs, Slow()))
    first.start()
    sending.wait()
    try:
        with pytest.raises(Busy):
            worker.run(abs, 1)
    finally:
        refused.set()
        first.join()


@pytest.mark.parametrize("route", ["design", "columns", "operate/case"])
@pytest.mark.parametrize("depth", [30, 250])
def test_a_deeply_nested_case_is_refused(client, route, depth):
    body = '{"case": {"duty": ' + '{"a": ' * depth + "1" + "}" * (depth + 2)
    headers = {"Content-Type": "application/json"}
    answer = client.post(f"/api/{route}", content=body, headers=headers)
    assert answer.status_code == 422
    assert "nested" in answer.json()["why"]

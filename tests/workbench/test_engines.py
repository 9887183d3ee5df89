import socket
import time
import xmlrpc.client
from contextlib import suppress

import psutil
import pytest

from language.errors import BadInput
from tests.fixtures.engines import SHOUT, python_engine
from workbench.engines import registry, tokens
from workbench.engines.base import EngineError, Output, Phrase


@pytest.fixture
def engine(set_engines):
    return lambda table, **more: set_engines(mt=table | more)["mt"]


@pytest.fixture
def served(engine, service):
    def make(kind, answer, **more):
        service.answer = answer
        extra = {"openai": {"model": "m"}, "moses": {"pairs": ["en/fr"]}}.get(kind, {})
        return engine({"kind": kind, "url": service.url, "backoff": 0} | extra | more)

    return make


def shouting(request):
    return 200, {"translatedText": [text.upper() for text in request.json["q"]]}


def completion(text, reason="stop"):
    return 200, {"choices": [{"message": {"content": text}, "finish_reason": reason}]}


def test_apertium_keeps_each_sentence_to_itself(engine, apertium):
    mt = engine(apertium)
    texts = ["The red", "house is big", "", "A [b] ^c$ <d> \\ @e", "The dog eats.", "Mr"]
    found = mt.translate(texts, "en-GB", "es")
    assert found[:3] == ["El rojo", "La casa es grande", ""]
    assert "[b] ^c$ <d> \\ @e" in found[3]
    assert found[4] == "El perro come."
    assert (mt.offers("es", "en"), mt.offers("en", "de")) == (True, False)


def test_a_command_gets_each_text_once_and_on_one_line(engine):
    code = "for line in lines: print(len(lines), sys.argv[1], line)"
    table = python_engine(code, batch=2)
    mt = engine(table, command=[*table["command"], "{source}>{target}"])
    found = mt.translate(["a\nb", "", "ü\u2028$(c)", "a b", "d"], "en", "de")
    assert found == ["2 en>de a b", "", "2 en>de ü $(c)", "2 en>de a b", "1 en>de d"]


@pytest.mark.parametrize(
    ("trace", "line", "phrases"),
    [
        ("phrases", "x y |1-1| z |0-0|", [(1, 2, 0, 2), (0, 1, 2, 3)]),
        ("words", "x y z ||| 1-0 0-2", [(1, 2, 0, 1), (0, 1, 2, 3)]),
    ],
)
def test_a_command_may_give_a_trace(engine, trace, line, phrases):
    mt = engine({"kind": "command", "command": ["echo", line], "trace": trace})
    expected = tuple(Phrase(range(a, b), range(c, d)) for a, b, c, d in phrases)
    assert mt.send(["a b"], "en", "de") == [Output("x y z", expected)]


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (["head", "-1"], "was sent 2 lines and returned 1"),
        (["true"], "was sent 2 lines and returned 0"),
        (["sed", "p"], "was sent 2 lines and returned 4"),
        (["false"], "stopped with status 1"),
        (["/nowhere/decoder"], "could not be started: No such file"),
        (["printf", r"\377\n\377\n"], "another encoding"),
    ],
)
def test_a_failing_command_is_named(engine, command, cause):
    with pytest.raises(EngineError, match=f"the engine mt .*{cause}"):
        engine(SHOUT, command=command).translate(["a", "b"], "en", "de")


def test_a_slow_command_is_stopped_with_its_children(engine, tmp_path):
    script = f"sleep 60 & echo $! > {tmp_path}/child; wait"
    with pytest.raises(EngineError, match=r"no answer in 0\.5 seconds"):
        engine(SHOUT, command=["sh", "-c", script], timeout=0.5).translate(["a"], "en", "de")
    with suppress(psutil.NoSuchProcess):
        child = psutil.Process(int((tmp_path / "child").read_text()))
        for _ in range(500):
            if child.status() == psutil.STATUS_ZOMBIE:
                break
            time.sleep(0.01)
        assert child.status() == psutil.STATUS_ZOMBIE


def test_libretranslate_is_sent_lists_within_its_limits(served, service):
    def limited(request):
        return (400, {"error": "too long"}) if len(request.json["q"]) > 2 else shouting(request)

    mt = served("libretranslate", limited, key="k3y", batch=4)
    assert mt.translate(list("abcde"), "en-US", "zh-TW") == list("ABCDE")
    assert [len(request.json["q"]) for request in service.requests] == [4, 2, 2, 1]
    last = service.requests[-1]
    asked = {"q": ["e"], "source": "en", "target": "zh-Hant", "format": "text", "api_key": "k3y"}
    assert (last.path, last.json, mt.outside) == ("/translate", asked, True)


@pytest.mark.parametrize(
    ("kind", "error"),
    [
        ("libretranslate", "Invalid request: request (9) exceeds text limit (5)"),
        ("openai", {"code": "context_length_exceeded"}),
    ],
)
def test_a_sentence_that_is_too_long_does_not_stop_the_others(served, kind, error):
    def answer(request):
        if b"very long" in request.body:
            return 400, {"error": error}
        return completion("A") if kind == "openai" else shouting(request)

    assert served(kind, answer).translate(["very long", "a"], "en", "de") == ["", "A"]


def test_a_busy_service_is_asked_again_after_the_time_it_names(served, monkeypatch):
    waits, answers = [], iter([(429, {}, {"Retry-After": 7}), (503, b"")])
    mt = served("libretranslate", lambda request: next(answers, None) or shouting(request))
    monkeypatch.setattr("workbench.engines.http.time.sleep", waits.append)
    assert mt.translate(["a"], "en", "de") == ["A"]
    assert waits == [7, 0]


@pytest.mark.parametrize(
    ("kind", "answer", "cause", "requests"),
    [
        ("libretranslate", (200, {"translatedText": []}), "was sent 1 lines and returned 0", 1),
        ("libretranslate", (200, b"<html>"), "its protocol does not allow", 1),
        ("libretranslate", (400, {"error": "xx is not supported"}), "400: xx is not", 1),
        ("libretranslate", (500, {"error": "bad k3y"}), "HTTP 500: bad …$", 3),
        ("libretranslate", (302, b"", {"Location": "/elsewhere"}), "HTTP 302", 1),
        ("openai", (401, {"error": {"message": "Wrong key k3"}}), r"its key \(HTTP 401\)$", 1),
        ("openai", (429, {"error": {"type": "insufficient_quota"}}), "HTTP 429", 1),
        ("openai", (200, {"choices": []}), "its protocol does not allow", 1),
        ("moses", (200, b"<methodResponse>"), "its protocol does not allow", 1),
        ("moses", (200, xmlrpc.client.dumps(xmlrpc.client.Fault(1, "No")).encode()), ": No", 1),
    ],
)
def test_a_failing_service_is_named(served, service, kind, answer, cause, requests):
    mt = served(kind, lambda request: answer, key="k3y", retries=2)
    with pytest.raises(EngineError, match=cause):
        mt.translate(["a"], "en", "fr")
    assert len(service.requests) == requests


@pytest.mark.parametrize("trickles", [False, True])
def test_a_slow_service_is_given_up(served, service, trickles):
    def slow(request):
        request.wfile.write(b"HTTP/1.0 200 OK\r\n\r\n" * trickles)
        with suppress(OSError):
            while not service.ended.wait(0.02):
                request.wfile.write(b" " * trickles)

    with pytest.raises(EngineError, match=r"no answer in 0\.2 seconds"):
        served("libretranslate", slow, timeout=0.2).translate(["a"], "en", "de")


def test_a_service_that_is_down_is_named_without_its_address(engine):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{deaf.getsockname()[1]}"
        mt = engine({"kind": "libretranslate", "url": url, "backoff": 0})
        with pytest.raises(EngineError, match=r"^the engine mt cannot be reached$"):
            mt.translate(["a"], "en", "de")


def test_a_language_model_gets_a_sentence_a_request(served, service):
    answers = iter([completion(" Eins\nund zwei "), completion("Halb", "length")])
    mt = served("openai", lambda request: next(answers), key="k3y", url=f"{service.url}/v1/")
    assert mt.translate(["One and two", "Half of it"], "en", "de") == ["Eins und zwei", ""]
    first = service.requests[0]
    assert (first.path, first.headers["Authorization"]) == ("/v1/chat/completions", "Bearer k3y")
    system, user = first.json["messages"]
    assert "from English to German" in system["content"]
    assert (first.json["model"], user) == ("m", {"role": "user", "content": "One and two"})


def test_moses_gets_tokens_and_gives_its_trace(served, service):
    def decode(request):
        spans = [(-1, -1, -1), (0, 2, 3), (2, 0, 1)]
        align = [dict(zip(["tgt-start", "src-start", "src-end"], s, strict=True)) for s in spans]
        result = {"text": "l&apos; ami de paris . ", "align": align}
        return 200, xmlrpc.client.dumps((result,), methodresponse=True).encode()

    mt = served("moses", decode, lowercase=True)
    assert mt.translate(["Our Paris|friend."], "en", "fr") == ["L'ami de Paris."]
    call = ({"text": "our paris &#124; friend .", "align": "true"},), "translate"
    assert xmlrpc.client.loads(service.requests[0].body) == call
    phrases = (Phrase(range(2, 4), range(2)), Phrase(range(2), range(2, 5)))
    assert mt.send(["a b c d"], "en", "fr")[0].phrases == phrases
    with pytest.raises(EngineError, match="does not translate English to German"):
        mt.translate(["a"], "en", "de")


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("The PDF is here. Really?", "El PDF está. ¿Sí?"),
        ("the pdf", "el pdf está. ¿sí?"),
        ("THE PDF", "EL PDF ESTÁ. ¿SÍ?"),
    ],
)
def test_recasing_follows_the_source(source, expected):
    assert tokens.recase("el pdf está. ¿sí?", source) == expected


@pytest.mark.parametrize(
    ("table", "cause"),
    [
        ({"kind": "deepl"}, "needs a kind, one of apertium"),
        ({"kind": "libretranslate"}, "url: Field required"),
        ({"kind": "openai", "url": "file:///s3cret", "model": "m"}, "url: String should match"),
        (SHOUT | {"pairs": ["en"]}, "pairs: .*a source and a target"),
        (SHOUT | {"api_key": "s3cret"}, "api_key: Extra inputs"),
    ],
)
def test_a_fault_in_the_settings_is_named(set_engines, table, cause):
    with pytest.raises(BadInput, match=rf"\.toml: \[mt\] {cause}") as raised:
        set_engines(mt=table)
    assert "s3cret" not in str(raised.value)


def test_the_api_lists_the_engines_for_a_pair(api, set_engines):
    assert api.get("/api/engines").json() == {"count": 0, "items": []}
    with pytest.raises(BadInput, match="none is set up"):
        registry.named("mt")
    broken = {"kind": "apertium", "command": ["false"]}
    set_engines(a=SHOUT | {"pairs": ["en/es"]}, b=SHOUT | {"pairs": ["en/de"]}, c=broken)
    found = api.get("/api/engines?langs=en-GB,de").json()
    assert found["items"] == [{"name": "b", "outside": False}]

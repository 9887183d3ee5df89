"""Large files over a connection that drops, against the real server."""

import socket
import time
from urllib.parse import urlsplit

from playwright.sync_api import expect
from tusclient.client import TusClient

from benchmarks import client
from tests.journeys.test_main_job import describe
from tests.uploads.files import tmx


def test_a_tus_client_goes_on_where_the_connection_dropped(server, people, tmp_path):
    api = people.api("resumer")
    content = tmx([(f"one {n}", f"eins {n}") for n in range(30_000)])
    (path := tmp_path / "big.tmx").write_bytes(content)
    token = {"Authorization": api.headers["Authorization"]}
    tus = TusClient(f"{server.url}/api/transfers", token)
    first = tus.uploader(str(path), chunk_size=1000, metadata={"filename": "größe.tmx"})
    first.upload_chunk()

    # Promise the rest, send only some of it, and hang up.
    address = urlsplit(first.url)
    with socket.create_connection((address.hostname, address.port)) as connection:
        head = (
            f"PATCH {address.path} HTTP/1.1\r\nHost: {address.netloc}\r\n"
            f"Authorization: {token['Authorization']}\r\nUpload-Offset: 1000\r\n"
            "Content-Type: application/offset+octet-stream\r\n"
            f"Content-Length: {len(content) - 1000}\r\n\r\n"
        )
        connection.sendall(head.encode() + content[1000:1_500_000])
    while api.head(first.url).headers["Upload-Offset"] == "1000":
        time.sleep(0.05)

    corpus = client.create(api, "big")
    early = api.post(f"{corpus}/uploads", {"transfer": first.url})
    assert (early.status_code, "bytes have arrived" in early.json()["detail"]) == (400, True)
    assert people.api("bystander").head(first.url).status_code == 404
    tus.uploader(str(path), url=first.url, retries=5, retry_delay=1).upload()
    client.finish(api, api.post(f"{corpus}/uploads", {"transfer": first.url}).json()["job"])
    assert api.get(corpus).json()["pairs"] == {"de/en": 30_000}
    assert api.get(f"{corpus}/uploads").json()["items"][0]["files"][0]["name"] == "größe.tmx"


def test_the_form_sends_again_only_the_piece_that_was_lost(page, people, tmp_path):
    padding = b"<!--" + b"x" * 1000 + b"-->\n"
    (path := tmp_path / "big.tmx").write_bytes(tmx().replace(b"<body>", b"<body>" + padding * 9000))
    offsets = []

    def drop_the_second_piece_once(route):
        if route.request.method == "PATCH":
            offsets.append(int(route.request.headers["upload-offset"]))
            if len(offsets) == 2:
                return route.abort("aborted")
        return route.continue_()

    people.sign_in(page, "commuter")
    page.route("**/api/transfers/*", drop_the_second_piece_once)
    describe(page, "big")
    page.get_by_label("Files", exact=True).set_input_files(path)
    page.get_by_label("Let me review it first").uncheck()
    page.get_by_role("button", name="Upload", exact=True).click()
    expect(page.get_by_text("Added 3 pairs to commuter/big")).to_be_visible()
    assert offsets == [0, 2**23, 2**23]

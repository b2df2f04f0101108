"""The workbench, as its users meet it in Chromium, and the requests that it must refuse."""

import json
from hashlib import sha256
from http.client import HTTPConnection
from pathlib import Path

import pytest
import tomlkit
from playwright.sync_api import expect
from serving import workbench
from surface import file_keys

import sismica
from sismica import examples
from sismica.web.editing import edited, schema
from sismica.web.folder import Folder
from sismica.web.labels import LABELS

LONG = 240_000  # ms


@pytest.fixture
def folder(tmp_path):
    (path := tmp_path / "año nuevo").mkdir()
    return path


@pytest.fixture
def address(folder):
    with workbench(folder) as found:
        yield found


@pytest.fixture
def page(address, browser):
    page, errors = browser.new_page(viewport={"width": 1400, "height": 900}), []
    page.on("pageerror", lambda error: errors.append(error))
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    page.on("request", lambda r: address[:-1] in r.url or "data:" in r.url or errors.append(r.url))
    page.on("dialog", lambda dialog: dialog.accept(dialog.default_value))
    page.set_default_timeout(60_000)
    expect.set_options(timeout=30_000)
    page.goto(address)
    page.locator(".start").wait_for()
    yield page
    assert errors == []


def press(page, name):
    page.get_by_role("button", name=name, exact=True).first.click()


def field(page, key):
    return page.locator(f'input[data-key="{key}"]')


def type_in(page, key, text):
    field(page, key).fill(text)
    field(page, key).press("Tab")


def drop(page, file):
    page.evaluate(
        """([name, text]) => {
            const dataTransfer = new DataTransfer();
            dataTransfer.items.add(new File([text], name));
            dispatchEvent(new DragEvent("drop", { dataTransfer, cancelable: true }));
        }""",
        [file.name, file.read_text(encoding="utf-8-sig")],
    )


def drawn(page):
    expect(page.locator("#main")).to_have_attribute("aria-busy", "false")


def start(page, method, **options):
    page.locator("#screens").get_by_text("Calculate").click()
    drawn(page)
    page.select_option("[name=method]", method)
    drawn(page)
    expect(page.locator("[name=method] option[selected]")).to_have_attribute("value", method)
    for name, value in options.items():
        page.select_option(f"[name={name}]", value)
    page.click("#run")


def calculate(page, method, **options):
    start(page, method, **options)
    expect(page.locator("#progress b")).not_to_have_text("Calculating…", timeout=LONG)
    assert page.locator(".problems").all_inner_texts() == []
    report = page.frame_locator("iframe").locator("main")
    report.wait_for()
    return report.inner_text()


def download(page, name):
    with page.expect_download() as started:
        press(page, name)
    return Path(started.value.path()).read_bytes()


@pytest.mark.parametrize(
    ("structure", "method"), [("soft-frame", "assess"), ("masonry", "masonry")]
)
def test_an_empty_folder_leads_to_a_report_with_the_commands_numbers(
    page, folder, run, structure, method
):
    page.select_option("[name=structure]", structure)
    page.fill("[name=name]", "Peña <b>1")
    page.fill("[name=storeys]", "3")
    press(page, "Create")
    type_in(page, "site.period", "1.4 s")
    calculate(page, method)
    file = folder / "peña-b-1.toml"
    assert sismica.load(file).site.period == 1.4
    assert json.loads(download(page, "JSON")) == json.loads(run(method, file, "--json")[1])
    assert download(page, "PDF").startswith(b"%PDF")
    assert download(page, "Word").startswith(b"PK")
    press(page, "Building")
    type_in(page, "year", "1999")
    press(page, "Calculate")
    expect(page.locator(".problems")).to_contain_text("edited after this calculation")


@pytest.mark.parametrize(
    ("example", "method", "options", "text"),
    [
        ("Soft ground storey", "soft-storey", {}, "Collapse potential"),
        ("Two neighbours", "pounding", {}, "Álvaro Obregón 286"),
        ("Retrofit", "risk", {"retrofit": "retrofit/retrofit.toml"}, "benefit/cost"),
        ("Office frame to design", "design", {}, "validated"),
        ("Inventory of buildings", "inventory", {}, "A-08"),
    ],
)
def test_each_method_runs_from_its_example(page, example, method, options, text):
    press(page, example)
    page.locator("#saved, #run").wait_for()
    assert text.lower() in calculate(page, method, **options).lower()


def test_a_run_can_be_cancelled(page):
    press(page, "Inventory of buildings")
    page.click("#run")
    page.locator("progress[value]").wait_for()
    press(page, "Cancel")
    expect(page.locator("#progress b")).to_have_text("Cancelled")


def test_a_late_answer_does_not_hide_the_run_that_followed_it(page):
    press(page, "Masonry house")
    page.locator("#saved").wait_for()
    press(page, "Calculate")
    page.locator("#run").wait_for()
    # The screen asks what is running, and the answer, "nothing", is slower than the run's.
    page.evaluate(
        """async () => {
            const prompt = fetch, form = document.querySelector("form");
            window.fetch = async (url, options) => {
                const response = await prompt(url, options);
                if (!url.includes("status")) return response;
                window.fetch = prompt;
                form.requestSubmit();
                await new Promise((resume) => setTimeout(resume, 500));
                return response;
            };
            dispatchEvent(new Event("navigate"));
        }"""
    )
    expect(page.locator("#progress b")).to_have_text("Finished", timeout=LONG)


def test_a_lost_answer_does_not_end_the_following_of_a_run(page):
    press(page, "Masonry house")
    page.locator("#saved").wait_for()
    press(page, "Calculate")
    page.locator("#run").wait_for()
    page.route("**/api/status*", lambda route: route.fulfill(body="cut sh"), times=1)
    page.click("#run")
    expect(page.locator("#progress b")).to_have_text("Finished", timeout=LONG)
    expect(page.locator("#alert")).to_be_empty()


def test_a_dropped_record_and_a_sasid_table_are_plotted(page, data):
    for file, method in (
        (data / "records" / "peer" / "elCentro.AT2", "record"),
        (min((data / "sites" / "sasid").iterdir()), "spectrum"),
    ):
        press(page, "Start")
        if method == "record":
            drop(page, file)
        else:
            page.set_input_files("[type=file]", file)
        page.locator("#run").wait_for()
        calculate(page, method, file=file.name)
        assert page.frame_locator("iframe").locator("figure svg").count() > 0


def test_a_draft_of_format_1_opens_and_a_later_one_is_refused(folder):
    (draft := folder / ".sismica" / f"{sha256(b'a.toml').hexdigest()[:24]}.json").parent.mkdir()
    draft.write_text('{"format": 1, "file": "a.toml", "base": "", "text": "year = 1985"}')
    assert Folder(folder).open("a.toml") == {"text": "year = 1985", "base": "", "unsaved": True}
    draft.write_text('{"format": 2}')
    with pytest.raises(sismica.InputError, match="later version"):
        Folder(folder).open("a.toml")


def test_every_key_but_the_symbols_has_a_label():
    keys = {line.rpartition(".")[2] for line in file_keys(schema(), "") if " " not in line}
    assert {key for key in keys - LABELS.keys() if len(key) > 4} == set()


def test_edits_redraw_show_their_errors_and_survive_a_reload(page, folder):
    press(page, "Soft ground storey")
    press(page, "Storeys")
    type_in(page, "storeys[1].height", "350 m")
    expect(page.locator("[aria-invalid] + .error")).to_contain_text("not plausible")
    field(page, "storeys[1].height").evaluate(
        """(cell) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", "4,5 m\\t1\\r\\n2.5 m\\t2\\r\\n");
            cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData }));
        }"""
    )
    expect(page.locator("svg").last).to_contain_text("4.5")
    file = folder / "soft-storey" / "building.toml"
    assert file.read_bytes() == examples.contents("soft-storey")["building.toml"]
    page.reload()
    expect(field(page, "storeys[1].height")).to_have_value("4,5 m")
    press(page, "Save")
    expect(page.locator("#saved")).to_have_text("Saved")
    assert [storey.height for storey in sismica.load(file).storeys] == [4.5, 2.5, 2.5, 2.5]
    assert "# slab and finishes" in file.read_text("utf-8")


def test_fields_typed_in_quick_succession_are_all_kept(page, folder):
    press(page, "Soft ground storey")
    field(page, "site.zone").select_text()
    for text in ("II", "0.875 s", "19.40125", "-99.12375"):
        page.keyboard.type(text, delay=15)
        page.keyboard.press("Tab")
    page.keyboard.press("Control+s")
    expect(page.locator("#saved")).to_have_text("Saved")
    site = sismica.load(folder / "soft-storey" / "building.toml").site
    assert (site.zone, site.period, site.latitude, site.longitude) == (
        "II",
        0.875,
        19.40125,
        -99.12375,
    )


def test_a_file_changed_on_disk_is_not_overwritten(page, folder):
    press(page, "Masonry house")
    type_in(page, "year", "2001")
    file = folder / "masonry-house" / "building.toml"
    file.write_bytes(theirs := file.read_bytes() + b"# theirs\n")
    press(page, "Save")
    expect(page.locator("#alert")).to_contain_text("changed on disk")
    press(page, "Save under another name")
    expect(page.locator("#saved")).to_have_text("Saved")
    assert (file.read_bytes(), sismica.load(file.with_stem("building-2")).year) == (theirs, 2001)


def post(address, action, values, **headers):
    host = address.split("/")[2]
    connection = HTTPConnection(host)
    try:
        headers = {"Host": host, "Origin": f"http://{host}"} | headers
        connection.request("POST", f"/api/{action}", json.dumps(values), headers)
        response = connection.getresponse()
        return response.status, response.read().decode()
    finally:
        connection.close()


def test_a_draft_outlives_its_server(folder):
    with workbench(folder) as first:
        post(first, "edit", {"file": "a.toml", "text": "year = 1", "base": "", "changes": []})
    with workbench(folder) as second:
        assert json.loads(post(second, "open", {"file": "a.toml"})[1])["text"] == "year = 1"
        (folder / "a.toml").write_text("year = 2")
        request = {"method": "assess", "file": "a.toml", "options": {}}
        assert "not saved" in post(second, "run", request)[1]


def test_other_pages_and_other_folders_are_out_of_reach(address, folder):
    assert post(address, "setup", {})[0] == 200
    assert post(address, "setup", {}, Origin="http://elsewhere.invalid")[0] == 403
    assert post(address, "setup", {}, Host="elsewhere.invalid")[0] == 403
    assert post(address, "upload?file=a", {}, **{"Content-Length": str(2**30)})[0] == 413
    (secret := folder.parent / "secret.toml").write_text("private")
    (folder / "link.toml").symlink_to(secret)
    for name in ("../secret.toml", str(secret), "link.toml", "..\\secret.toml"):
        for action in ("open", "save"):
            answer = post(address, action, {"file": name, "text": "", "base": ""})[1]
            assert "outside the working folder" in answer
    text = examples.contents("masonry-house")["building.toml"].decode()
    values = {"file": "a.toml", "text": text.replace("walls.csv", "link.toml"), "base": ""}
    assert "outside the working folder" in post(address, "edit", values | {"changes": []})[1]
    assert secret.read_text() == "private"


def test_changes_make_the_tables_that_they_need():
    changes = [
        (["site", "spectrum", "k"], "0.5"),
        (["storeys", 0, "walls", 0, "line"], '["A", 1]'),
        (["storeys", 1, "height"], "3 m"),
        (["year"], ""),
    ]
    found = edited("name = 'a'  # kept\nyear = 1\n", changes)
    assert "# kept" in found
    assert tomlkit.loads(found) == {
        "name": "a",
        "site": {"spectrum": {"k": 0.5}},
        "storeys": [{"walls": [{"line": ["A", 1]}]}, {"height": "3 m"}],
    }

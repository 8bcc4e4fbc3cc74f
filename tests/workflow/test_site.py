"""The site of a whole build, as files and in a browser."""

import csv
import json
import shutil
from html.parser import HTMLParser
from pathlib import Path
from urllib.parse import unquote, urlsplit

import pytest

from capflp.pipeline.config import default_config, plans, validated
from capflp.pipeline.project import PROJECT

SITE = PROJECT / "site"
BROWSERS = ["chromium", "chromium-browser", "google-chrome"]
BROWSER = next(filter(None, map(shutil.which, BROWSERS)), None)
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not (SITE / "index.html").exists(), reason="needs a whole build"),
]


class Page(HTMLParser):
    def __init__(self, file):
        super().__init__()
        self.ids, self.links, self.loads, self.formulas, self.text = set(), [], [], set(), ""
        self.feed(file.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        found = dict(attributes)
        self.ids.add(found.get("id"))
        if tag == "a":
            self.links.append(found["href"])
        else:
            self.loads += [found[name] for name in ("href", "src") if name in found]

    def handle_data(self, data):
        self.text += data
        if data.startswith(r"\(") and data.endswith(r"\)"):
            self.formulas.add(data[2:-2])


@pytest.fixture(scope="module")
def pages():
    return {file: Page(file) for file in SITE.rglob("*.html")}


def target_of(file, address):
    path = unquote(urlsplit(address).path)
    return (file.parent / path).resolve() if path else file


def test_every_link_leads_somewhere_and_nothing_is_loaded_from_outside(pages):
    for file, page in pages.items():
        assert [address for address in page.loads if urlsplit(address).netloc] == [], file
        for address in page.links + page.loads:
            parts = urlsplit(address)
            if not parts.scheme:
                target = target_of(file, address)
                assert target.is_file() and target.is_relative_to(SITE), (file, address)
                assert not parts.fragment or parts.fragment in pages[target].ids, (file, address)


def test_a_papers_page_links_each_of_its_claims_and_exhibits(pages):
    with (PROJECT / "tables/claims.csv").open(encoding="utf-8") as table:
        claims = list(csv.DictReader(table))
    for paper, plan in plans(validated(default_config())).items():
        file = SITE / ("docs/beyond.html" if paper == "beyond" else f"papers/{paper}.html")
        linked = {target_of(file, address) for address in pages[file].links}
        own = [claim for claim in claims if claim["id"].startswith(f"{paper}/")]
        for claim in own:
            target = SITE / "claims" / f"{claim['id']}.html"
            check = claim["source"].partition(":")[2]
            assert target in linked
            for shown in (claim["verdict"], f"def {check}(", f"capflp claims {claim['id']}"):
                assert shown in pages[target].text, (claim["id"], shown)
            assert claim["script"] in pages[target].text
        for exhibit in plan.exhibits:
            target = SITE / f"{exhibit.stem}.html"
            assert target in linked
            assert f"--cores 2 {exhibit.files[0]}" in pages[target].text


def test_the_front_page_names_the_build_and_the_examples_have_their_outputs(pages):
    record = json.loads((PROJECT / "results/provenance.json").read_text())
    front = pages[SITE / "index.html"].text
    assert f"seed {record['seed']} and {record['trials']} trials" in front
    assert (record["commit"] or "")[:12] in front
    assert any(Path(file).suffix == ".png" for file in pages[SITE / "examples/chile.html"].loads)


@pytest.fixture(scope="module")
def browser():
    from playwright.sync_api import sync_playwright

    if BROWSER is None:
        pytest.skip("needs Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=BROWSER)


@pytest.mark.parametrize("width", [1280, 375])
def test_a_reader_goes_from_the_front_page_to_a_claim_and_a_figure(browser, width):
    tab = browser.new_page(viewport={"width": width, "height": 800})
    requests, faults = [], []
    tab.on("request", lambda request: requests.append(request.url))
    tab.on("requestfailed", lambda request: faults.append(request.url))
    tab.on("pageerror", lambda error: faults.append(error.message))

    def follow(link):
        tab.locator("article").get_by_role("link", name=link, exact=True).first.click()
        tab.wait_for_load_state()
        if tab.locator(".math").count():
            tab.wait_for_selector(".math mjx-container svg")
        assert tab.evaluate("document.documentElement.scrollWidth") <= width
        assert tab.evaluate("[...document.images].every(image => image.naturalWidth > 0)")

    tab.goto((SITE / "index.html").as_uri())
    follow("bayesian")
    follow("theorem-5")
    assert tab.locator(".statement mjx-container svg").count() > 3
    assert tab.locator("article img").count() == 1
    follow("the bayesian paper")
    follow(tab.locator(".gallery a").nth(1).inner_text().strip())
    assert tab.locator("h1").inner_text().startswith("Figure 2")
    follow("this executed notebook")

    tab.goto((SITE / "search.html").as_uri() + "?q=manipulation")
    tab.wait_for_selector("ul.search li a")
    assert faults == [] and all(url.startswith("file://") for url in requests)


def test_mathjax_can_set_every_formula(browser, pages):
    formulas = sorted(set().union(*(page.formulas for page in pages.values())))
    tab = browser.new_page()
    tab.goto((SITE / "claims/bayesian/theorem-5.html").as_uri())
    tab.wait_for_selector("mjx-container")
    faulty = "all => all.filter(tex => /merror|mathcolor/.test(MathJax.tex2mml(tex)))"
    assert len(formulas) > 100
    assert tab.evaluate(faulty, [r"\frac{1}", *formulas]) == [r"\frac{1}"]

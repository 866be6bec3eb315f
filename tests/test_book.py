"""The built book, as files and as a PDF."""

import functools
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import prose
import pypdf
import pytest
from bs4 import BeautifulSoup
from jupyter_cache import get_cache

from lifeact.book import build, pdf

ROOT = Path(__file__).parents[1]
HTML = ROOT / "_build" / "html"
PAGES = build.pages(ROOT)
CHAPTERS = [page for page in PAGES if re.match(r"chapters/\d\d", page)]
NOTEBOOKS = [page for page in PAGES if (ROOT / f"{page}.ipynb").exists()]


@functools.cache
def parsed(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def test_every_file_of_the_course_is_a_page():
    files = [
        *ROOT.glob("chapters/*.md"),
        *ROOT.glob("chapters/*.ipynb"),
        *ROOT.glob("exercises/*.ipynb"),
    ]
    assert {path.relative_to(ROOT).with_suffix("").as_posix() for path in files} == set(PAGES)
    assert [page.replace("chapters", "exercises") for page in CHAPTERS] == [
        p for p in PAGES if p.startswith("exercises/")
    ]


@pytest.mark.parametrize("page", NOTEBOOKS)
def test_a_notebook_is_stored_clean_and_can_be_downloaded(built, page):
    source = ROOT / f"{page}.ipynb"
    assert not any(cell.get("outputs") for cell in nbformat.read(source, 4).cells)
    link = parsed(HTML / f"{page}.html").select_one("a.btn-download-source-button")["href"]
    assert ((HTML / page).parent / link).read_bytes() == source.read_bytes()


@pytest.mark.parametrize("page", CHAPTERS)
def test_a_chapter_derives_computes_checks_and_moves(built, page):
    cache = get_cache(build.cache_folder(ROOT / "_build"))
    _, notebook = cache.merge_match_into_notebook(nbformat.read(ROOT / f"{page}.ipynb", 4))
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    shown = "\n".join(
        cell.source for cell in code if "hide-input" not in cell.metadata.get("tags", [])
    )
    assert "check.identity(" in shown and "check.simulation(" in shown
    assert prose.words(notebook) >= 2300
    assert prose.unsupported_numbers(notebook) == []
    assert not [
        output for cell in code for output in cell.outputs if output.get("name") == "stderr"
    ]
    figures = parsed(HTML / f"{page}.html").select(".lifeact-figure")
    assert len(figures) >= 3 and any(figure.select("input[type=range]") for figure in figures)
    for figure in figures:
        assert figure.figcaption.text and figure.select_one("[role=img]")["aria-label"]


@pytest.mark.parametrize("page", PAGES)
def test_a_page_is_small_and_its_links_resolve(built, page):
    path = HTML / f"{page}.html"
    assert path.stat().st_size < 2_000_000
    for link in parsed(path).select("a[href]"):
        address = urlsplit(link["href"])
        if not address.scheme:
            target = (path.parent / unquote(address.path)).resolve() if address.path else path
            assert target.is_file(), link["href"]
            assert not address.fragment or parsed(target).find(id=unquote(address.fragment)), link[
                "href"
            ]


def test_the_pdf(built, browser):
    document = pypdf.PdfReader(pdf.write(ROOT, browser))
    assert len(document.outline) == len(PAGES)
    start = {item.title: document.get_destination_page_number(item) for item in document.outline}
    chapter = document.pages[start["4. Life insurances"] : start["5. Varying insurances"]]
    text = " ".join(" ".join(page.extract_text() for page in chapter).split())
    assert "An endowment at 40 and its two parts" in text and "At 0% the endowment costs" in text
    assert "\\" not in text
    assert "4. Life insurances A baker of 36" in text


@pytest.mark.parametrize(
    "changed", ["package/book/slider.js", "package/core/tables.py", "questions/set01.py"]
)
def test_a_change_to_the_package_or_a_question_empties_the_cache(changed, tmp_path, monkeypatch):
    (tmp_path / changed).parent.mkdir(parents=True)
    (tmp_path / changed).write_text("one", encoding="utf-8")
    monkeypatch.setattr(build, "PACKAGE", tmp_path / "package")
    monkeypatch.setattr(build, "QUESTIONS", tmp_path / "questions")
    first = build.cache_folder(tmp_path / "_build")
    assert build.cache_folder(tmp_path / "_build") == first
    (tmp_path / changed).write_text("two", encoding="utf-8")
    assert build.cache_folder(tmp_path / "_build") != first and not first.exists()

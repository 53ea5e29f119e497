import shutil
import string
from concurrent.futures import ThreadPoolExecutor

import pytest

from forecasting.i18n import _, catalogues, language, ngettext, speaking, update
from forecasting.i18n.catalogues import LANGUAGES, path_of, read_catalogue
from forecasting.i18n.formats import digits, month_name
from forecasting.i18n.update import PACKAGE, sources, templates

TRANSLATED = sorted(LANGUAGES.keys() - {"en"})
SOURCE = """
class Refusal(InputError): ...
class Narrower(other.Refusal): ...
msg("a" " b", code="not this", inner=joined([msg("nested")]))
nmsg("one", "many", 2), ngettext("cat", "cats", count=n), pgettext("short", "Q")
N_("title"), identifier("stored"), f"{_('inside')}"
raise InputError("refused") from Narrower("narrowly")
msg(table["not this"]), msg(f"not {this}"), ValueError("not this"), InputError(), msg("")
"""


def forms(text):
    return [text] if isinstance(text, str) else list(text)


def fields(texts):
    parsed = (part for text in forms(texts) for part in string.Formatter().parse(text))
    return {(name, spec) for literal, name, spec, conversion in parsed if name is not None}


def keys(catalogue):
    return {(entry.context, entry.id) for entry in catalogue if entry.id}


def translated(code):
    catalogue = read_catalogue(code)
    catalogues.drop_untranslated(catalogue)
    return [entry for entry in catalogue if entry.id and not entry.fuzzy]


@pytest.fixture
def own_copy(tmp_path, monkeypatch):
    """Catalogues that a test may rewrite."""
    monkeypatch.setattr(catalogues, "LOCALES", shutil.copytree(catalogues.LOCALES, tmp_path / "l"))
    caches = (catalogues.renderer, catalogues.translations)
    for cache in caches:
        cache.cache_clear()
    yield
    for cache in caches:
        cache.cache_clear()


@pytest.mark.parametrize("code", TRANSLATED)
def test_a_translation_uses_only_the_facts_of_its_template(code):
    for entry in translated(code):
        english, local = fields(entry.id), fields(entry.string)
        assert local <= english, entry.id
        assert {name for name, spec in english - local} <= {"reason", "periods"}, entry.id


@pytest.mark.parametrize("code", TRANSLATED)
def test_no_translation_has_lost_its_template(code):
    """If one has, carry it over to the new wording: see Translations in docs/briefing.md."""
    assert keys(translated(code)) - keys(templates(sources())) == set()
    assert not read_catalogue(code).obsolete


@pytest.mark.parametrize("code", TRANSLATED)
def test_the_briefing_is_translated_in_full(code):
    files = [
        path for part in ("briefing", "reports/pptx") for path in PACKAGE.glob(f"{part}/**/*.py")
    ]
    assert keys(templates(files)) - keys(translated(code)) == set()


def test_every_way_of_writing_a_template_is_extracted(tmp_path):
    (path := tmp_path / "source.py").write_text(SOURCE)
    plain = ["a b", "nested", "title", "stored", "inside", "refused", "narrowly"]
    plain += [("one", "many"), ("cat", "cats")]
    assert keys(templates([path])) == {("short", "Q"), *((None, text) for text in plain)}


def test_an_update_adds_empty_entries_which_stay_in_english(own_copy, tmp_path):
    (path := tmp_path / "source.py").write_text('_("Yes"), nmsg("{count} cat", "{count} cats", 2)')
    assert "1 of 2 translated" in update.update("id", templates([path]))
    written = path_of("id").read_text(encoding="utf-8")
    assert 'msgid "{count} cat"' in written
    assert '#~ msgstr "Tidak"' in written
    assert "language model wrote" in written
    assert "\n#:" not in written
    with speaking("id"):
        assert (_("Yes"), ngettext("{count} cat", "{count} cats", 2)) == ("Ya", "2 cats")


def test_the_command_can_leave_out_what_is_untranslated(own_copy):
    before = keys(translated("id"))
    update.main([])
    assert keys(read_catalogue("id")) > before
    update.main(["--translated-only"])
    assert keys(read_catalogue("id")) == before


def test_months_and_numbers_are_written_as_bps_writes_them():
    with speaking("id"):
        short = " ".join(month_name(month, short=True) for month in range(1, 13))
        assert short == "Jan Feb Mar Apr Mei Jun Jul Agu Sep Okt Nov Des"
        assert (month_name(8), digits(1234.5, ",.1f")) == ("Agustus", "1.234,5")
    assert (month_name(8), digits(1234.5, ",.1f")) == ("August", "1,234.5")


def test_one_visitors_language_does_not_reach_another():
    with speaking("id"), ThreadPoolExecutor(1) as other:
        assert (language(), other.submit(language).result()) == ("id", "en")

import datetime
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from babel.messages import Message as Entry

from forecasting.i18n import _, catalogues, language, ngettext, say, speaking, update
from forecasting.i18n.catalogues import LANGUAGES, entries, fault_of, file_of, forms, read_file
from forecasting.i18n.formats import digits, month_name

TRANSLATED = sorted(LANGUAGES.keys() - {"en"})
SMALL = """# A translator's own heading.
msgid ""
msgstr "Content-Type: text/plain; charset=utf-8\\n"

# A translator's note.
msgid "Yes"
msgstr "Ya"

msgid "No"
msgstr "Tidak"

msgid "The file has {count} rows."
msgstr "Berkas memuat {count} baris."
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A small catalogue in place of the Indonesian one."""
    monkeypatch.setattr(catalogues, "LOCALES", tmp_path)
    (tmp_path / "id.po").write_text(SMALL)
    caches = (catalogues.renderer, catalogues.translations)
    for cache in caches:
        cache.cache_clear()
    yield tmp_path
    for cache in caches:
        cache.cache_clear()


@pytest.mark.parametrize("code", TRANSLATED)
def test_every_template_has_one_sound_translation_and_no_other_is_kept(code):
    catalogue = read_file(file_of(code))
    held, wanted = (
        {(entry.context, tuple(forms(entry.id))) for entry in entries(each)}
        for each in (catalogue, update.extracted(update.sources()))
    )
    faults = [f"missing: {english}" for _context, english in wanted - held]
    faults += [f"obsolete: {english}" for _context, english in held - wanted]
    faults += [f"obsolete: {key}" for key in catalogue.obsolete]
    faults += [f"{fault_of(entry)}: {entry.id}" for entry in entries(catalogue) if fault_of(entry)]
    assert not faults, "\n".join(["Run python -m forecasting.i18n.update", *sorted(faults)])


@pytest.mark.parametrize(
    ("translation", "fault"),
    [
        ("{name!c} naik {share:.0%}", ""),
        ("", "not translated"),
        ("{nama} naik {share:.0%}", "{nama} {name}"),
        ("naik {share:.0%}", "{name}"),
        ("{name} naik {share}", "{share:.0%} {share}"),
        ("{name!r} naik {share:.0%}", "{name!r} {name}"),
        ("{name} naik {share:.0%", "brace"),
    ],
)
def test_each_fault_of_an_entry_is_named(translation, fault):
    found = fault_of(Entry("{name} rose {share:.0%}", translation))
    assert fault in found
    assert bool(found) == bool(fault)


def test_an_update_adds_carries_over_and_deletes(folder):
    cats, rows = ("{count} cat", "{count} cats"), "This file has {count} rows."
    (source := folder / "source.py").write_text(
        f"_('Yes'), nmsg({cats[0]!r}, {cats[1]!r}, 2), msg({rows!r})"
    )
    added, reworded = update.update("id", update.extracted([source]))
    assert added == f"{folder / 'id.po'}: not translated\n    {{count}} cat"
    assert "reworded" in reworded
    written = file_of("id").read_text(encoding="utf-8")
    assert f'#, fuzzy\nmsgid "{rows}"\nmsgstr "Berkas memuat {{count}} baris."' in written
    assert written.startswith("# A translator's own heading.")
    assert "# A translator's note." in written and "Tidak" not in written
    with speaking("id"):
        said = _("Yes"), ngettext(*cats, 2), _("This file has {count} rows.", count=3)
    assert said == ("Ya", "2 cats", "This file has 3 rows.")
    update.update("id", update.extracted([source]))
    assert file_of("id").read_text(encoding="utf-8") == written


def test_a_slip_in_one_entry_leaves_that_one_in_english(folder):
    slipped = SMALL.replace("memuat {count}", "memuat {jumlah}").replace("\n", "\r\n")
    file_of("id").write_bytes(slipped.encode("utf-8-sig"))  # as Notepad saves it
    with speaking("id"):
        assert (_("No"), _("The file has {count} rows.", count=3)) == (
            "Tidak",
            "The file has 3 rows.",
        )


def test_months_and_numbers_are_written_as_bps_writes_them():
    with speaking("id"):
        short = " ".join(month_name(month, short=True) for month in range(1, 13))
        assert short == "Jan Feb Mar Apr Mei Jun Jul Agu Sep Okt Nov Des"
        assert (month_name(8), digits(1234.5, ",.1f")) == ("Agustus", "1.234,5")
    assert (month_name(8), digits(1234.5, ",.1f")) == ("August", "1,234.5")


@pytest.mark.parametrize(
    ("date", "written"),
    [
        (pd.Period("2019", "Y"), "2019"),
        (pd.Period("2019Q3"), "Tw III 2019"),
        (pd.Period("2019-12"), "Des 2019"),
        (pd.Period("2019-05-01", "W"), "29 Apr 2019–5 Mei 2019"),
        (pd.Period("2019-08-17"), "17 Agu 2019"),
        (datetime.date(2019, 8, 17), "17 Agu 2019"),
        ("2019-12", "2019-12"),
    ],
)
def test_a_date_is_local_unless_it_is_the_users_text(date, written):
    with speaking("id"):
        assert _("{first} to {last}", first=date, last=date) == f"{written} hingga {written}"
    assert say(date) == str(date)


def test_a_list_of_decimals_is_parted_by_semicolons():
    with speaking("id"):
        said = [_("Midpoints: {midpoints}.", midpoints=each) for each in ([1.5, 2.0], [1, 2])]
    assert said == ["Titik tengah: 1,5; 2,0.", "Titik tengah: 1, 2."]


def test_one_visitors_language_does_not_reach_another():
    with speaking("id"), ThreadPoolExecutor(1) as other:
        assert (language(), other.submit(language).result()) == ("id", "en")

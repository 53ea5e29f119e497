"""Every phrase of a briefing, as (English, Bahasa Indonesia).

Any phrase may use {period} and {periods}, the name of one period and of several.
"""

PHRASES: dict[str, tuple[str, str]] = {
    # The headline
    "kicker": ("Forecast briefing", "Ringkasan prakiraan"),
    "data_to": ("Data to {last}", "Data hingga {last}"),
    "next_one": ("The forecast for {span} is {amount}", "Prakiraan untuk {span} adalah {amount}"),
    "next_total": (
        "The next {count} ({span}) are forecast to total {amount}",
        "Total {count} ke depan ({span}) diprakirakan sebesar {amount}",
    ),
    "next_average": (
        "The next {count} ({span}) are forecast to average {amount}",
        "Rata-rata {count} ke depan ({span}) diprakirakan sebesar {amount}",
    ),
    "last_periods": ("the last {count}", "{count} terakhir"),
    "year_earlier": ("the same {periods} a year earlier", "periode yang sama tahun sebelumnya"),
    "up": ("up {change} on {base}", "naik {change} dibandingkan {base}"),
    "down": ("down {change} on {base}", "turun {change} dibandingkan {base}"),
    "level": ("about the same as {base}", "kurang lebih sama dengan {base}"),
    "likely": (
        "The likely range is {low} to {high}, with an 80% chance.",
        "Kisarannya {low} hingga {high}, dengan peluang 80%.",
    ),
    "between": ("{low} to {high}", "{low} hingga {high}"),
    "more_than": ("more than {number}", "lebih dari {number}"),
    "week_to": ("the week to {date}", "minggu yang berakhir {date}"),
    "points": ("{number} percentage points", "{number} poin persentase"),
    "figure_total": ("Total, {span}", "Total {span}"),
    "figure_average": ("Average, {span}", "Rata-rata {span}"),
    "figure_change": ("Change on {base}", "Perubahan dari {base}"),
    "likely_range": ("Likely range (80%)", "Kisaran (peluang 80%)"),
    "wide_range": ("Wide range (95%)", "Kisaran lebar (peluang 95%)"),
    "estimated_base": (
        "The comparison includes missing values that were filled in.",
        "Perbandingan ini memuat data kosong yang diisi dengan taksiran.",
    ),
    # The fan chart
    "path": ("The path ahead", "Prakiraan ke depan"),
    "peak_low": (
        "The peak is {peak}, at {most}. The low is {low}, at {least}.",
        "Nilai tertinggi terjadi pada {peak}, sebesar {most}. Nilai terendah terjadi pada {low}, "
        "sebesar {least}.",
    ),
    "flat": (
        "The forecast is nearly the same in every {period}.",
        "Prakiraan hampir sama untuk setiap {period}.",
    ),
    "actual": ("Actual", "Realisasi"),
    "forecast": ("Forecast", "Prakiraan"),
    "filled": ("Filled in", "Diisi taksiran"),
    "bootstrap": ("Bootstrap band (95%)", "Pita bootstrap (95%)"),
    "read_fan": (
        "Grey is what happened and blue is the forecast. Each {period} has an 80% chance of "
        "falling in the inner band, and 95% in the outer.",
        "Garis abu-abu adalah realisasi dan garis biru adalah prakiraan. Nilai tiap {period} "
        "berpeluang 80% berada di pita dalam dan 95% di pita luar.",
    ),
    "read_bootstrap": (
        "The dashed band allows only for noise, so it is usually too narrow.",
        "Pita putus-putus hanya memperhitungkan derau, sehingga biasanya terlalu sempit.",
    ),
    # The target
    "target": ("The target", "Target"),
    "at_least": ("at least {amount}", "sedikitnya {amount}"),
    "at_most": ("at most {amount}", "paling banyak {amount}"),
    "of_average": ("an average of {goal}", "rata-rata {goal}"),
    "chance": (
        "The chance of {goal} in {span} is {chance}: {verdict}. The forecast is {amount}.",
        "Peluang mencapai {goal} pada {span} adalah {chance}: {verdict}. Prakiraannya {amount}.",
    ),
    "target_met": (
        "The target of {goal} in {span} was met: the result was {amount}.",
        "Target {goal} pada {span} tercapai: realisasinya {amount}.",
    ),
    "target_missed": (
        "The target of {goal} in {span} was missed: the result was {amount}.",
        "Target {goal} pada {span} tidak tercapai: realisasinya {amount}.",
    ),
    "target_beyond": (
        "The target is for {span}, which this forecast does not cover in full.",
        "Target ditetapkan untuk {span}, yang tidak tercakup penuh oleh prakiraan ini.",
    ),
    "figure_chance": ("Chance of the target", "Peluang mencapai target"),
    "ladder": ("Chance", "Peluang"),
    "ladder_least": ("Of at least", "Sedikitnya"),
    "ladder_most": ("Of at most", "Paling banyak"),
    "under_1": ("under 1%", "di bawah 1%"),
    "over_99": ("over 99%", "di atas 99%"),
    "very_unlikely": ("very unlikely", "kemungkinannya sangat kecil"),
    "unlikely": ("unlikely", "kemungkinannya kecil"),
    "even": ("about as likely as not", "kemungkinannya berimbang"),
    "probable": ("likely", "kemungkinannya besar"),
    "very_probable": ("very likely", "kemungkinannya sangat besar"),
    # Trend and seasons
    "parts": ("What the trend and the seasons contribute", "Kontribusi tren dan pola musiman"),
    "trend_only": ("What the trend contributes", "Kontribusi tren"),
    "trend": ("Trend", "Tren"),
    "seasons": ("Effect of the seasons", "Pengaruh musiman"),
    "trend_up": (
        "The trend, or underlying level per {period}, rises from {start} ({first}) to {end} "
        "({last}).",
        "Tren, yaitu tingkat dasar per {period}, naik dari {start} ({first}) menjadi {end} "
        "({last}).",
    ),
    "trend_down": (
        "The trend, or underlying level per {period}, falls from {start} ({first}) to {end} "
        "({last}).",
        "Tren, yaitu tingkat dasar per {period}, turun dari {start} ({first}) menjadi {end} "
        "({last}).",
    ),
    "trend_level": (
        "The trend, or underlying level per {period}, stays near {end} until {last}.",
        "Tren, yaitu tingkat dasar per {period}, bertahan di sekitar {end} hingga {last}.",
    ),
    "trend_before": (
        "Over the last {count} it averaged {level}.",
        "Selama {count} terakhir, rata-ratanya {level}.",
    ),
    "all_above": (
        "{pattern} lifts this whole span above the trend, by {size} on average.",
        "{pattern} membuat seluruh periode ini berada di atas tren, rata-rata {size}.",
    ),
    "all_below": (
        "{pattern} holds this whole span below the trend, by {size} on average.",
        "{pattern} membuat seluruh periode ini berada di bawah tren, rata-rata {size}.",
    ),
    "yearly_pattern": ("The seasonal pattern", "Pola musiman"),
    "weekly_pattern": ("The weekly pattern", "Pola mingguan"),
    "seasons_effect": (
        "{pattern} lifts {peak} by {most} above the trend, and lowers {low} by {least}.",
        "{pattern} membuat {peak} berada {most} di atas tren, dan {low} berada {least} di "
        "bawahnya.",
    ),
    "no_seasons": (
        "This forecast has no marked seasonal pattern.",
        "Prakiraan ini tidak memiliki pola musiman yang berarti.",
    ),
    "read_trend": (
        "The green line is the level once short swings are smoothed away.",
        "Garis hijau adalah tingkat dasar setelah gejolak jangka pendek diratakan.",
    ),
    "read_seasons": (
        "Each bar is what the seasons add to the trend, or take from it.",
        "Tiap batang adalah tambahan atau pengurangan musiman terhadap tren.",
    ),
    # Tables
    "years_total": ("Totals by calendar year", "Total per tahun kalender"),
    "years_average": ("Averages by calendar year", "Rata-rata per tahun kalender"),
    "year": ("Year", "Tahun"),
    "total": ("Total", "Total"),
    "average": ("Average", "Rata-rata"),
    "change": ("Change", "Perubahan"),
    "in_points": ("{label} (points)", "{label} (poin)"),
    "basis": ("Made of", "Dasar"),
    "mixed": ("{actual} actual, {ahead} forecast", "{actual} realisasi, {ahead} prakiraan"),
    "part_year": ("{year} (to {last})", "{year} (hingga {last})"),
    "part_year_note": (
        "A part of a year is compared with the same part of the year before.",
        "Tahun yang belum penuh dibandingkan dengan periode yang sama tahun sebelumnya.",
    ),
    "estimated_years": (
        "* This year or the one before includes missing values that were filled in.",
        "* Tahun ini atau tahun sebelumnya memuat data kosong yang diisi dengan taksiran.",
    ),
    "weeks_note": (
        "A week goes by its last day, so some years have 53.",
        "Tiap minggu dicatat menurut hari terakhirnya, sehingga ada tahun dengan 53 minggu.",
    ),
    "in_unit": ("Unit: {unit}.", "Satuan: {unit}."),
    "growth": (
        "Forecast and growth, {period} by {period}",
        "Prakiraan dan pertumbuhan per {period}",
    ),
    "on_period": ("On the {period}", "Terhadap {period} lalu"),
    "on_year": ("On the year", "Terhadap tahun lalu"),
    "average_growth": ("Average growth", "Rata-rata pertumbuhan"),
    "more_rows": (
        "The first {shown} of {count} rows are shown; the Excel workbook has them all.",
        "Ditampilkan {shown} baris pertama dari {count}; selengkapnya ada di berkas Excel.",
    ),
    # Scenarios
    "scenarios": ("Scenarios", "Skenario"),
    "scenario": ("Scenario", "Skenario"),
    "baseline": ("Main forecast", "Prakiraan utama"),
    "against_baseline": ("Against the main forecast", "Selisih dari prakiraan utama"),
    "scenarios_intro": (
        "Each scenario sets the future of the model's drivers ({drivers}). The main forecast lets "
        "them follow their own past. Figures are for {span}.",
        "Tiap skenario menetapkan nilai mendatang variabel penjelas ({drivers}). Pada prakiraan "
        "utama, variabel itu mengikuti pola masa lalunya. Angka berlaku untuk {span}.",
    ),
    "scenario_failed": (
        "The scenario {name} could not be computed. {reason}",
        "Skenario {name} tidak dapat dihitung.",
    ),
    "read_scenarios": (
        "Each line is the forecast under one scenario.",
        "Tiap garis adalah prakiraan menurut satu skenario.",
    ),
    # Trust
    "trust": ("How far can we trust this?", "Seberapa andal prakiraan ini?"),
    "trials": (
        "We tested the model {count} times on the past, each time hiding everything after some "
        "date between {first} and {last}.",
        "Model diuji {count} kali pada data masa lalu. Pada tiap uji, semua data setelah suatu "
        "titik antara {first} dan {last} disembunyikan.",
    ),
    "misses": (
        "Looking up to {count} ahead, it missed a single {period} by {model} on average. Simply "
        "{repeating} missed by {naive}.",
        "Hingga {count} ke depan, prakiraan per {period} meleset rata-rata {model}. Sekadar "
        "{repeating} meleset {naive}.",
    ),
    "misses_total": (
        "On the total of {count}, the model missed by {model} and repeating by {naive}.",
        "Untuk total {count}, model meleset {model}, sedangkan pengulangan meleset {naive}.",
    ),
    "misses_average": (
        "On the average of {count}, the model missed by {model} and repeating by {naive}.",
        "Untuk rata-rata {count}, model meleset {model}, sedangkan pengulangan meleset {naive}.",
    ),
    "repeating_year": ("repeating last year", "mengulang angka tahun lalu"),
    "repeating_week": ("repeating last week", "mengulang angka minggu lalu"),
    "better": (
        "On past data, the model did better than {repeating}.",
        "Pada data masa lalu, model ini lebih akurat daripada {repeating}.",
    ),
    "similar": (
        "On past data, the model did about as well as {repeating}.",
        "Pada data masa lalu, model ini kurang lebih sama akuratnya dengan {repeating}.",
    ),
    "worse": (
        "On past data, the model did worse than {repeating}. Treat it with caution.",
        "Pada data masa lalu, model ini kalah akurat dari {repeating}. Gunakan dengan hati-hati.",
    ),
    "but_better": (
        "Over {count} taken together, though, it did better.",
        "Namun, untuk {count} secara keseluruhan, model ini lebih akurat.",
    ),
    "but_worse": (
        "Over {count} taken together, though, it did worse.",
        "Namun, untuk {count} secara keseluruhan, model ini kalah akurat.",
    ),
    "untested": (
        "The series is too short to test this model on its own past. The range comes from the "
        "errors of {repeating}, so take it as rough.",
        "Data terlalu pendek untuk menguji model ini. Kisaran dihitung dari kesalahan bila "
        "{repeating}, sehingga hanya berupa gambaran kasar.",
    ),
    "this_model": ("Average miss of this model", "Rata-rata kesalahan model ini"),
    "naive_model": ("Average miss of {repeating}", "Rata-rata kesalahan bila {repeating}"),
    "no_foresight": (
        "The ranges come from these past errors. They do not allow for a new shock, such as a "
        "pandemic or a change of policy.",
        "Kisaran dihitung dari kesalahan masa lalu tersebut, dan tidak memperhitungkan guncangan "
        "baru seperti pandemi atau perubahan kebijakan.",
    ),
    # Treatments and warnings
    "a_shock": ("A shock", "Guncangan"),
    "bridge": (
        "{shock} was replaced by estimates ({fill}) for fitting, and left out of the test.",
        "{shock} diganti dengan taksiran ({fill}) saat pemodelan, dan tidak ikut diuji.",
    ),
    "keep": ("{shock} was kept as it is.", "{shock} dibiarkan apa adanya."),
    "start-after": (
        "Only the data after {shock} was used.",
        "Hanya data setelah {shock} yang digunakan.",
    ),
    "found_itself": ("The model found this shock itself.", "Guncangan ini dideteksi oleh model."),
    "gaps": (
        "Missing values ({spans}) were filled by {fill}.",
        "Data kosong ({spans}) diisi dengan {fill}.",
    ),
    "and_more": ("{spans} and {count} more", "{spans}, dan {count} lainnya"),
    "seasonal": ("seasonal interpolation", "interpolasi musiman"),
    "ssa": ("iterative SSA", "SSA iteratif"),
    "untreated": (
        "No shocks were treated and no values were filled in.",
        "Tidak ada guncangan yang ditangani dan tidak ada data yang diisi.",
    ),
    "ends_in_shock": (
        "The data ends inside {shock}, so the past is a poor guide to what comes next.",
        "Data berakhir di tengah {shock}, sehingga masa lalu kurang dapat dijadikan pedoman.",
    ),
    "base_in_shock": (
        "The headline's change is measured from a span that overlaps {shock}.",
        "Perubahan di atas dihitung dari periode yang terdampak {shock}.",
    ),
    "poor_match": (
        "A chosen group of components matches the full data poorly.",
        "Ada kelompok komponen pilihan yang kurang cocok dengan data lengkap.",
    ),
    "member_failed": (
        "A member of the blend failed and was left out.",
        "Ada model anggota gabungan yang gagal dihitung dan tidak diikutkan.",
    ),
    "drivers_outside": (
        "A driver goes well outside the range that the model learnt from, so it is unreliable.",
        "Variabel penjelas berada jauh di luar rentang yang dipelajari model, sehingga hasilnya "
        "kurang andal.",
    ),
    "other_warnings": (
        "Technical warnings from the model: {count}. They are in the Excel workbook.",
        "Model memberikan {count} peringatan teknis. Rinciannya ada di berkas Excel.",
    ),
    # The last forecast
    "review": ("How the last forecast fared", "Evaluasi prakiraan sebelumnya"),
    "review_intro": (
        "The last forecast ({model}) was made with data to {last}. For {span} it gave {forecast}; "
        "the actual figure was {actual}.",
        "Prakiraan sebelumnya ({model}) dibuat dengan data hingga {last}. Untuk {span}, "
        "prakiraannya {forecast} dan realisasinya {actual}.",
    ),
    "review_misses": (
        "Its average miss was {model}, against {naive} for {repeating}. New values inside the "
        "likely range: {inside} of {count}.",
        "Rata-rata kesalahannya {model}, sedangkan {repeating} meleset {naive}. Realisasi yang "
        "berada dalam kisaran 80%: {inside} dari {count}.",
    ),
    "review_nothing": (
        "The new file has no new values to compare with the last forecast.",
        "Berkas baru tidak memuat data baru untuk dibandingkan dengan prakiraan sebelumnya.",
    ),
    "review_failed": (
        "The last forecast could not be computed again. {reason}",
        "Prakiraan sebelumnya tidak dapat dihitung ulang.",
    ),
    "against_forecast": ("Actual against forecast", "Selisih realisasi"),
    "in_range": ("In range?", "Dalam kisaran?"),
    "yes": ("Yes", "Ya"),
    "no": ("No", "Tidak"),
    "revisions": ("Past values that were revised", "Data lama yang direvisi"),
    "not_revised": ("No past value was revised.", "Tidak ada data lama yang direvisi."),
    "revised": (
        "The new file revises {count} of the earlier data. This forecast uses the new values.",
        "Berkas baru merevisi data lama untuk {count}. Prakiraan ini memakai nilai yang baru.",
    ),
    "before": ("Before", "Sebelum"),
    "after": ("Now", "Sesudah"),
    # The record
    "notes": ("Notes", "Catatan"),
    "about": ("About this forecast", "Tentang prakiraan ini"),
    "source": ("Source", "Sumber"),
    "series": ("Series", "Deret data"),
    "span": ("Span", "Rentang data"),
    "caveat": ("About the data", "Catatan data"),
    "model": ("Model", "Model"),
    "treatments": ("Treatments", "Penanganan data"),
    "made_with": ("Made with", "Dibuat dengan"),
    "continued": ("{heading} (continued)", "{heading} (lanjutan)"),
    "lower_edge": ("Lower edge of the bands", "Batas bawah pita"),
}

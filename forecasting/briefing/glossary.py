"""Indonesian for the product's own names. Anything else is a user's text, and stays as typed."""

from forecasting.data.samples import SAMPLES
from forecasting.project.project import GROUPING

MONTHS = {
    "en": "January February March April May June July August September October November December",
    "id": "Januari Februari Maret April Mei Juni Juli Agustus September Oktober November Desember",
}
SHORT_MONTHS = {
    "en": "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec",
    "id": "Jan Feb Mar Apr Mei Jun Jul Agu Sep Okt Nov Des",
}
PERIODS = {
    "year": "tahun",
    "quarter": "triwulan",
    "month": "bulan",
    "week": "minggu",
    "day": "hari",
}
SCALES = {
    1e12: ("trillion", "triliun"),
    1e9: ("billion", "miliar"),
    1e6: ("million", "juta"),
    1e3: ("thousand", "ribu"),
}

MODELS = {
    GROUPING: "SSA (pengelompokan sendiri)",
    "Recommended combination": "Gabungan model yang disarankan",
    "Seasonal naive": "Naif musiman",
    "SSA recurrent": "SSA rekuren",
    "SSA hybrid": "Hibrida SSA",
    "Sequential SSA hybrid": "Hibrida SSA sekuensial",
    "Residual hybrid": "Hibrida residual",
    "Combination": "Gabungan model",
    "SVR with drivers": "SVR dengan variabel penjelas",
    "SSA vector": "SSA vektor",
}
SHOCKS = {"Sudden fall": "Penurunan mendadak", "Suspect zeros": "Nilai nol yang meragukan"}

# For each sample: its title, credit and caveat.
_SAMPLES = {
    "bali_arrivals": (
        "Kunjungan wisatawan mancanegara ke Bali",
        "BPS Provinsi Bali",
        "Nilai nol pada 2021 memang benar. Kunjungan turun setelah peristiwa bom 2002 dan 2005 "
        "serta erupsi Gunung Agung 2017.",
    ),
    "indonesia_arrivals": (
        "Kunjungan wisatawan mancanegara ke Indonesia",
        "Badan Pusat Statistik",
        "Jumlah data bulanan 2015 lebih rendah 6,5% daripada total tahunan yang diterbitkan.",
    ),
    "indonesia_exports": (
        "Ekspor Indonesia",
        "Badan Pusat Statistik",
        "Rilis berikutnya mengubah angka 2022 hingga 0,35%.",
    ),
    "indonesia_exports_adjusted": (
        "Ekspor Indonesia, setelah penyesuaian musiman",
        "OECD",
        "Pola musiman telah dihilangkan oleh penerbit data.",
    ),
    "bali_arrivals_and_rupiah": (
        "Kunjungan ke Bali dan nilai tukar rupiah",
        "BPS Provinsi Bali (kunjungan); kuotasi pasar (nilai tukar)",
        "Nilai tukar, dalam rupiah per dolar AS, adalah rata-rata bulanan tidak resmi.",
    ),
    "australia_arrivals": (
        "Kunjungan ke Australia menurut negara asal",
        "Tourism Research Australia, melalui buku teks Hyndman dan Athanasopoulos",
        "Data triwulanan dari empat negara.",
    ),
}
SAMPLE_TEXTS = {"arrivals": "kunjungan", "visits": "kunjungan", "million USD": "juta USD"} | {
    str(english): indonesian
    for name, about in SAMPLES.items()
    for english, indonesian in zip(
        (about.title, about.credit, about.caveat), _SAMPLES.get(name, ()), strict=False
    )
}

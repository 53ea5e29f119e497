"""The works that a study cites."""

from typing import NamedTuple


class Citation(NamedTuple):
    """A work, as the text names it and as the references list it."""

    name: str
    entry: str


def _cited(names: str, authors: str, year: int, rest: str) -> Citation:
    return Citation(f"{names} ({year})", f"{authors} ({year}). {rest}.")


GOLYANDINA = _cited(
    "Golyandina & Zhigljavsky",
    "Golyandina, N., & Zhigljavsky, A.",
    2013,
    "Singular Spectrum Analysis for Time Series. Springer",
)
CHEN = _cited(
    "Chen",
    "Chen, S.-M.",
    1996,
    "Forecasting enrollments based on fuzzy time series. Fuzzy Sets and Systems, 81, 311–319",
)
YU = _cited(
    "Yu",
    "Yu, H.-K.",
    2005,
    "Weighted fuzzy time series models for TAIEX forecasting. Physica A, 349, 609–624",
)
CHENG = _cited(
    "Cheng et al.",
    "Cheng, C.-H., Chen, T.-L., Teoh, H. J., & Chiang, C.-H.",
    2008,
    "Fuzzy time-series based on adaptive expectation model for TAIEX forecasting. Expert Systems "
    "with Applications, 34, 1126–1132",
)
LEE = _cited(
    "Lee & Suhartono",
    "Lee, M. H., & Suhartono",
    2010,
    "A novel weighted fuzzy time series model for forecasting seasonal data. Proceedings of the "
    "2nd International Conference on Mathematical Sciences, 332–340",
)
HUANG = _cited(
    "Huang et al.",
    "Huang, G.-B., Zhu, Q.-Y., & Siew, C.-K.",
    2006,
    "Extreme learning machine: theory and applications. Neurocomputing, 70, 489–501",
)
BISHOP = _cited(
    "Bishop", "Bishop, C. M.", 2006, "Pattern Recognition and Machine Learning. Springer"
)
VAPNIK = _cited("Vapnik", "Vapnik, V.", 1995, "The Nature of Statistical Learning Theory. Springer")
BOX_JENKINS = _cited(
    "Box & Jenkins",
    "Box, G. E. P., & Jenkins, G. M.",
    1970,
    "Time Series Analysis: Forecasting and Control. Holden-Day",
)
KHANDAKAR = _cited(
    "Hyndman & Khandakar",
    "Hyndman, R. J., & Khandakar, Y.",
    2008,
    "Automatic time series forecasting: the forecast package for R. Journal of Statistical "
    "Software, 27(3)",
)
DE_LIVERA = _cited(
    "De Livera et al.",
    "De Livera, A. M., Hyndman, R. J., & Snyder, R. D.",
    2011,
    "Forecasting time series with complex seasonal patterns using exponential smoothing. Journal "
    "of the American Statistical Association, 106, 1513–1527",
)
STATE_SPACE = _cited(
    "Hyndman et al.",
    "Hyndman, R. J., Koehler, A. B., Ord, J. K., & Snyder, R. D.",
    2008,
    "Forecasting with Exponential Smoothing: The State Space Approach. Springer",
)
ASSIMAKOPOULOS = _cited(
    "Assimakopoulos & Nikolopoulos",
    "Assimakopoulos, V., & Nikolopoulos, K.",
    2000,
    "The theta model: a decomposition approach to forecasting. International Journal of "
    "Forecasting, 16, 521–530",
)
BILLAH = _cited(
    "Hyndman & Billah",
    "Hyndman, R. J., & Billah, B.",
    2003,
    "Unmasking the Theta method. International Journal of Forecasting, 19, 287–290",
)
TEXTBOOK = _cited(
    "Hyndman & Athanasopoulos",
    "Hyndman, R. J., & Athanasopoulos, G.",
    2021,
    "Forecasting: Principles and Practice (3rd ed.). OTexts",
)
ZHANG = _cited(
    "Zhang",
    "Zhang, G. P.",
    2003,
    "Time series forecasting using a hybrid ARIMA and neural network model. Neurocomputing, 50, "
    "159–175",
)
WACIKO = _cited(
    "Waciko & Ismail",
    "Waciko, K. J., & Ismail, B.",
    2020,
    "SARIMA-ELM hybrid model versus SARIMA-MLP hybrid model. International Journal of Statistics "
    "and Applied Mathematics, 5(2), 1–8",
)
FAJAR = _cited(
    "Fajar",
    "Fajar, M.",
    2019,
    "An application of hybrid forecasting singular spectrum analysis – extreme learning machine "
    "method in foreign tourists forecasting. Jurnal Matematika MANTIK, 5(2), 60–68",
)
SETIAWAN = _cited(
    "Setiawan et al.",
    "Setiawan, Fajar, M., Yasin, H., & Lande, C. R.",
    2023,
    "Hybrid SSA-TBATS to improve forecasting accuracy on export value data in Indonesia. Growing "
    "Science",
)
CLARISSA = Citation(
    "Clarissa et al.",
    "Clarissa, N. U., Sulandari, W., & Respatiwan. Peramalan jumlah kedatangan wisatawan "
    "mancanegara ke Bali menggunakan metode hibrida SSA-WFTS. Universitas Sebelas Maret.",
)
CHEN_HO = Citation(
    "Chen, Ho & Shiau",
    "Chen, K.-Y., Ho, C.-H., & Shiau, H.-C. Application of support vector regression in "
    "forecasting international tourism demand.",
)
BATES = _cited(
    "Bates & Granger",
    "Bates, J. M., & Granger, C. W. J.",
    1969,
    "The combination of forecasts. Operational Research Quarterly, 20, 451–468",
)
DICKEY = _cited(
    "Dickey & Fuller",
    "Dickey, D. A., & Fuller, W. A.",
    1979,
    "Distribution of the estimators for autoregressive time series with a unit root. Journal of "
    "the American Statistical Association, 74, 427–431",
)
KWIATKOWSKI = _cited(
    "Kwiatkowski et al.",
    "Kwiatkowski, D., Phillips, P. C. B., Schmidt, P., & Shin, Y.",
    1992,
    "Testing the null hypothesis of stationarity against the alternative of a unit root. Journal "
    "of Econometrics, 54, 159–178",
)
PHILLIPS = _cited(
    "Phillips & Perron",
    "Phillips, P. C. B., & Perron, P.",
    1988,
    "Testing for a unit root in time series regression. Biometrika, 75, 335–346",
)
QU = _cited(
    "Qu",
    "Qu, Z.",
    2011,
    "A test against spurious long memory. Journal of Business and Economic Statistics, 29, 423–438",
)
TSAY = _cited(
    "Tsay", "Tsay, R. S.", 1986, "Nonlinearity tests for time series. Biometrika, 73, 461–466"
)
LJUNG = _cited(
    "Ljung & Box",
    "Ljung, G. M., & Box, G. E. P.",
    1978,
    "On a measure of lack of fit in time series models. Biometrika, 65, 297–303",
)
JARQUE = _cited(
    "Jarque & Bera",
    "Jarque, C. M., & Bera, A. K.",
    1987,
    "A test for normality of observations and regression residuals. International Statistical "
    "Review, 55, 163–172",
)

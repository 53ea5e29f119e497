from forecasting.briefing.results import compute
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.reports.export import rendered


def test_with_under_a_year_of_data_it_claims_no_test_against_last_year(bali):
    results = compute(Project.of(Dataset.of(bali.iloc[:10].to_frame(), "ten months")))
    page = rendered(results, ".html").decode()
    assert results.track_record.model is None
    assert "less than a year" in page and "better than repeating" not in page

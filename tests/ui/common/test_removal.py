from forecasting.ui.common import removal


def test_a_second_click_before_the_page_redraws_removes_nothing(monkeypatch):
    rows, callbacks = ["a", "b", "c"], []
    monkeypatch.setattr(removal, "action", lambda label, apply, key: callbacks.append(apply))
    removal.remove_button(lambda: rows.pop(0), "a")
    for click in callbacks * 2:
        click()
    assert rows == ["b", "c"]

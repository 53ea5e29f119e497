"""Finding and describing shocks: the spans in which a series did not behave normally.

- `shock` and `finding` define a shock, and one that the program found.
- `detection` runs the search. It calls `absences` for zeros and gaps, `collapses` for deep falls,
  `recurrences` for changes in the seasons, and `outliers` for short swings and level shifts.
- `old_level`, `recovery_curve` and `level_shifts` measure a shock.
- `covid` holds what is known of the pandemic.

The steps that treat a shock are in `forecasting.preparation`.
"""

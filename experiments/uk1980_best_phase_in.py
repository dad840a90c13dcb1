"""The best way to phase in the 1984 corporate reform, at no more cost than doing it at once."""

import dynatax

at_once = dynatax.load_reform("corporate_1984")
before = dynatax.solve("uk1980", at_once)
answer = dynatax.optimize(
    "uk1980",
    at_once,
    {"corporate_rate@1980-1984": (0.35, 0.52), "first_year_allowance@1980-1984": (0, 0.6)},
    subject_to=[f"revenue_10y>={before.summary['revenue_10y']}"],
)
print(answer)
print(f"Welfare at once: {before.welfare_pct:+.3f}%; phased in: {answer.result.welfare_pct:+.3f}%")

"""The best mix of corporate rate and first-year allowances that pays for itself."""

import dynatax

# Neutral over all future years, in present value: a ten-year window would reward mere delay.
answer = dynatax.optimize(
    "uk2019",
    dynatax.Reform(name="Corporate tax"),
    {"corporate_rate": (0.1, 0.4), "first_year_allowance": (0, 1)},
    subject_to=["funds_raised>=0"],
)
print(answer)
print(f"Investment in the long run: {answer.result.change_pct('investment'):+.2f}%")
print(f"Revenue over ten years: {answer.result.summary['revenue_10y']:+,.0f} £m")

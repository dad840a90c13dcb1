"""The best revenue-neutral mix of corporate rate and first-year allowances."""

import dynatax

# Allowances cost most at the start, so the window over which revenue is counted matters.
for window, revenue in {"over ten years": "revenue_10y", "for ever": "funds_raised"}.items():
    answer = dynatax.optimize(
        "uk2019",
        dynatax.Reform(name="Corporate tax"),
        {"corporate_rate": (0, 0.5), "first_year_allowance": (0, 1)},
        subject_to=[f"{revenue}=0"],
    )
    print(f"Neutral {window}:\n{answer}")
    print(f"Investment in the long run: {answer.result.change_pct('investment'):+.2f}%\n")

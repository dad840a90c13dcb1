"""Plain words for the names in the code."""

_SPECIAL = {
    "gdp": "GDP",
    "vat": "VAT",
    "debt_equity": "Debt over equity",
    "corporate_rate": "Corporate tax rate",
    "personal_rate": "Personal tax rate",
    "earnings_rate": "Tax rate on earnings",
    "interest_income_rate": "Tax rate on interest",
    "dividend_rate": "Tax rate on dividends",
    "capital_gains_rate": "Tax rate on capital gains",
    "property_rate": "Business property tax rate",
    "payroll_rate": "Payroll tax rate",
    "withholding_rate": "Withholding tax rate",
    "output_rate": "Tax rate on production",
    "export_rate": "Tax rate on exports",
    "investment_goods_rate": "Tax rate on investment goods",
    "employee_rate": "Employees' contribution rate",
    "employer_rate": "Employers' contribution rate",
    "employee_threshold": "Employees' contribution threshold",
    "employer_threshold": "Employers' contribution threshold",
    "pass_through_rate": "Tax rate on pass-through profit",
    "first_year_allowance": "First-year allowance",
    "writing_down_allowance": "Writing-down allowance",
    "pool_indexation": "Indexation of allowances",
    "vat_standard_rate": "Standard rate of VAT",
    "vat_reduced_rate": "Reduced rate of VAT",
    "ies": "Response of saving to its return",
}


def words(name: str) -> str:
    """A variable's name as a heading."""
    return _SPECIAL.get(name) or name.replace("_", " ").capitalize().replace("Vat ", "VAT ")


def in_a_sentence(name: str) -> str:
    text = words(name)
    return text if text[:2].isupper() else text[0].lower() + text[1:]


def milestones(first_year: int, last_year: int) -> dict[str, int | None]:
    """Years 1, 5 and 10, and the long run, by their headings."""
    years = [year for year in (first_year, first_year + 4, first_year + 9) if year <= last_year]
    return {str(year): year for year in years} | {"Long run": None}

"""Plain words for the names in the code."""


def words(name: str) -> str:
    """A variable's name as a heading."""
    special = {"gdp": "GDP", "vat": "VAT", "debt_equity": "Debt over equity"}
    return special.get(name) or name.replace("_", " ").capitalize().replace("Vat ", "VAT ")

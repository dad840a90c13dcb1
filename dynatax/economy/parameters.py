"""The names that an economy's files hold. The model's blocks declare them."""

from dynatax.model.blocks import ACCOUNTS, INSTRUMENTS, PARAMETERS

CONVENTIONS = ("exact", "kenc1992")
# Government spending is no number of its own: in the base year it is the sum of `government`.
STORED = {
    name: parameter
    for name, parameter in (PARAMETERS | INSTRUMENTS | ACCOUNTS).items()
    if name != "government_spending"
}

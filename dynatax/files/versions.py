"""The version that every stored file carries."""

from dynatax.errors import InputError


def check_format(found: object, newest: int, where: str) -> None:
    if type(found) is not int or found < 1:
        raise InputError(f"{where}: format is {found!r}. Write format = {newest}.")
    if found > newest:
        raise InputError(
            f"{where}: format {found} is newer than this dynatax reads ({newest}). Upgrade dynatax."
        )

import argparse
import sys

from corpushub import startup
from language.errors import BadInput


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("user", metavar="USER")
    parser.add_argument("--create", action="store_true", help="create the user if there is none")
    parser.add_argument("--admin", action="store_true", help="make the user an administrator")


def run(arguments: argparse.Namespace) -> None:
    startup.setup_database()
    from django.core.exceptions import ValidationError
    from django.db import transaction

    from accounts import passwords, tokens
    from accounts.models import User, validate_name

    name = arguments.user
    try:
        validate_name(name)
        with transaction.atomic():
            user = User.objects.filter(username__iexact=name).first()
            if user is None:
                if not arguments.create:
                    raise BadInput(f"there is no user “{name}”: add --create to make one")
                user = User(username=name)
                user.set_unusable_password()
                user.full_clean()
            if not user.is_active:
                raise BadInput(f"the account “{user}” is deactivated")
            if arguments.admin:
                user.is_staff = user.is_superuser = True
            user.save()
    except ValidationError as error:
        raise BadInput(f"“{name}” cannot be a username. {error.messages[0]}") from None
    if not user.has_usable_password():
        link = passwords.reset_link(user)
        print(f"To choose a password for {user}, open this on the site: {link}", file=sys.stderr)
    print(tokens.issue(user, "Command line"))

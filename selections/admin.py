from django.contrib import admin

from corpora.admin import ResourceAdmin
from selections.models import Preset, Selection

admin.site.register(Selection, ResourceAdmin)
admin.site.register(Preset, list_display=["name", "owner", "shared"], raw_id_fields=["owner"])

from django import template

from workbench.models import Evaluation, Project

register = template.Library()


@register.simple_tag
def page_of(thing: Project | Evaluation, view: str, *arguments: object) -> str:
    """`{% page_of project "project-desk" 17 %}`"""
    return thing.url(view, *arguments)

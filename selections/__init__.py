"""Selections: recipes over corpora, their funnel, their versions and their exports.

`steps/`, `engine/`, `exports/`, `recipes`, `plans` and `licences` import no Django.
"""

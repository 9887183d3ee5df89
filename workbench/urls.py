from django.urls import URLPattern, URLResolver, include, path

from workbench.views import desk, evaluations, files, home, projects, scores, tools

of_a_project = [
    path("", projects.overview, name="project"),
    path("begin/", desk.begin, name="project-begin"),
    path("segments/<int:number>/", desk.desk, name="project-desk"),
    path("pretranslate/", projects.pretranslate, name="project-pretranslate"),
    path("commit/", projects.commit, name="project-commit"),
    path("ranges/", tools.ranges, name="project-ranges"),
    path("glossary/", tools.terms, name="project-glossary"),
    path("replace/", tools.replace, name="project-replace"),
    path("feedback/", tools.feedback, name="project-feedback"),
    path("score/", tools.score, name="project-score"),
    path("files/", files.files, name="project-files"),
    path("export/", files.export, name="project-export"),
    path("settings/", projects.settings, name="project-settings"),
    path("delete/", projects.delete, name="project-delete"),
]
of_a_corpus: list[URLPattern | URLResolver] = [
    path("", projects.languages, name="corpus-translate"),
    path("add-language/", projects.add, name="corpus-add-language"),
    path("outside-engines/", projects.allow_outside, name="corpus-outside-engines"),
    path("<lang>/", include(of_a_project)),
]
of_an_evaluation = [
    path("", scores.table, name="evaluation"),
    path("sentences/", scores.sentences, name="evaluation-sentences"),
    path("feedback/", scores.feedback, name="evaluation-feedback"),
    path("source/", scores.source, name="evaluation-source"),
    path("systems/", evaluations.systems, name="evaluation-systems"),
    path("resume/", evaluations.resume, name="evaluation-resume"),
    path("settings/", evaluations.settings, name="evaluation-settings"),
    path("delete/", evaluations.delete, name="evaluation-delete"),
]
urlpatterns = [
    path("corpora/<owner>/<name>/translate/", include(of_a_corpus)),
    path("workbench/", home.projects, name="workbench"),
    path("workbench/suggestions/", home.suggestions, name="suggestions"),
    path("workbench/evaluations/", evaluations.listing, name="evaluations"),
    path("workbench/evaluations/new/", evaluations.new, name="evaluation-new"),
    path("workbench/evaluations/<int:pk>/", include(of_an_evaluation)),
    path("", include("workbench.xliff.urls")),
]

"""Learn: the lessons, the check of the paper, and the glossary."""

from pages.learn.glossary import show_glossary
from pages.learn.lessons.view import show_lessons
from pages.learn.paper.view import show_paper
from pages.shell import controls

controls.views({"Lessons": show_lessons, "The paper": show_paper, "Glossary": show_glossary})

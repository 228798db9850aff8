"""The lessons, in order. A title is part of the lesson's address, so a released one never changes."""

from pages.learn.lessons import cccp, coding, collisions, fading, noise, scma, slow, weight

LESSONS = {
    module.LESSON.title: module.LESSON
    for module in (noise, fading, cccp, weight, scma, collisions, coding, slow)
}

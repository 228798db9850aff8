"""The lessons, in order. A title is part of the lesson's address, so a released one never changes."""

from pages.learn.lessons import by_hand, cccp, coding, collisions, fading, noise, scma, slow, weight

_MODULES = (noise, fading, cccp, weight, scma, collisions, coding, slow)
LESSONS = {
    lesson.title: lesson
    for lesson in (*(module.LESSON for module in _MODULES), by_hand.BEAT_BEKO, by_hand.SURVIVE_A_FADE)
}

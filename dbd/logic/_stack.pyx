# distutils: language = c++
"""Python's recursion limit is one for all threads, but what is left of it is counted for each."""

cdef extern from *:
    """
    #if PY_VERSION_HEX >= 0x030C0000
    #define FRAMES_LEFT py_recursion_remaining
    #else
    #define FRAMES_LEFT recursion_remaining
    #endif
    static void add_frames(int frames) { PyThreadState_Get()->FRAMES_LEFT += frames; }
    """
    void add_frames(int frames)


def allow_frames(int frames):
    add_frames(frames)

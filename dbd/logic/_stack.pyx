# distutils: language = c++
"""Python's recursion limit is one for all threads, but what is left of it is counted for each."""

cdef extern from *:
    """
    static void add_frames(int frames) {
        PyThreadState* state = PyThreadState_Get();
    #if PY_VERSION_HEX < 0x030C0000
        state->recursion_remaining += frames;
    #else
        state->py_recursion_remaining += frames;
    #if PY_VERSION_HEX < 0x030E0000
        state->c_recursion_remaining += frames;  // calls through C have a limit of their own, which nothing else raises
    #endif
    #endif
    }
    """
    void add_frames(int frames)


def allow_frames(int frames):
    add_frames(frames)

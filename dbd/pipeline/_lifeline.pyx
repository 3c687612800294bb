# distutils: language = c++
"""A thread outside Python, so it acts even while a compiled loop holds the interpreter's lock."""

cdef extern from *:
    """
    #include <pthread.h>
    #include <signal.h>
    #include <unistd.h>

    static void* exit_at_end(void* descriptor) {
        char byte;
        while (read((int)(intptr_t)descriptor, &byte, 1) < 0 && errno == EINTR) {}
        _exit(1);
    }

    static int start_watching(int descriptor) {
        sigset_t all, usual;
        pthread_t thread;
        sigfillset(&all);
        pthread_sigmask(SIG_SETMASK, &all, &usual);  // signals stay with the threads that do the work
        int error = pthread_create(&thread, nullptr, exit_at_end, (void*)(intptr_t)descriptor);
        pthread_sigmask(SIG_SETMASK, &usual, nullptr);
        return error;
    }
    """
    int start_watching(int descriptor)


def exit_when_closed(int descriptor):
    if error := start_watching(descriptor):
        raise OSError(error, "cannot start a thread")

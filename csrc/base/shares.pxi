# A step of building a network is cut into shares, and its result is the same for any number.
# Python passes `share_out`, which is `_base.threads.run_shares`, to run the shares on threads.


cdef Task share_task(on_poll):
    cdef Task task = Task()
    task.on_poll = on_poll
    return task

; The two functions that Python calls in inner loops, where ctypes would cost more than a flash. They use only Python's
; stable ABI. `self` is a tuple made by he3_backend/_loader/machine_code.py, whose first item is a bytes object that
; holds a Binding. Its other items keep alive all that the Binding points to.

%Binding = type { ptr, ptr, ptr, ptr, ptr, ptr, [8 x i64] }  ; data, state, float, int, TypeError, refuse, request

@not_plain = private constant [34 x i8] c"A flash takes two floats or ints.\00"

declare ptr @PyTuple_GetItem(ptr, i64)
declare ptr @PyBytes_AsString(ptr)
declare i32 @PyObject_IsInstance(ptr, ptr)
declare ptr @PyObject_CallNoArgs(ptr)
declare double @PyFloat_AsDouble(ptr)
declare ptr @PyFloat_FromDouble(double)
declare ptr @PyLong_FromLongLong(i64)
declare ptr @PyErr_Occurred()
declare void @PyErr_SetString(ptr, ptr)

define internal ptr @binding_of(ptr %self) alwaysinline {
    %bytes = call ptr @PyTuple_GetItem(ptr %self, i64 0)
    %binding = call ptr @PyBytes_AsString(ptr %bytes)
    ret ptr %binding
}

define internal ptr @pointer(ptr %binding, i64 %place) alwaysinline {
    %address = getelementptr ptr, ptr %binding, i64 %place
    %value = load ptr, ptr %address, align 1
    ret ptr %value
}

; Any other number might shed its units through __float__.
define internal i1 @is_plain(ptr %binding, ptr %number) alwaysinline {
    %float = call ptr @pointer(ptr %binding, i64 2)
    %as_float = call i32 @PyObject_IsInstance(ptr %number, ptr %float)
    %is_float = icmp sgt i32 %as_float, 0
    br i1 %is_float, label %yes, label %maybe
yes:
    ret i1 true
maybe:
    %int = call ptr @pointer(ptr %binding, i64 3)
    %as_int = call i32 @PyObject_IsInstance(ptr %number, ptr %int)
    %is_int = icmp sgt i32 %as_int, 0
    ret i1 %is_int
}

; METH_FASTCALL: flash(a, b) gives a status.
define ptr @he3_python_flash(ptr %self, ptr %arguments, i64 %count) {
    %binding = call ptr @binding_of(ptr %self)
    %has_two = icmp eq i64 %count, 2
    br i1 %has_two, label %check, label %refuse
check:
    %first = call ptr @pointer(ptr %arguments, i64 0)
    %second = call ptr @pointer(ptr %arguments, i64 1)
    %first_is_plain = call i1 @is_plain(ptr %binding, ptr %first)
    %second_is_plain = call i1 @is_plain(ptr %binding, ptr %second)
    %are_plain = and i1 %first_is_plain, %second_is_plain
    br i1 %are_plain, label %convert, label %refuse
convert:
    %a = call double @PyFloat_AsDouble(ptr %first)
    %b = call double @PyFloat_AsDouble(ptr %second)
    %a_may_have_failed = fcmp oeq double %a, -1.0
    %b_may_have_failed = fcmp oeq double %b, -1.0
    %may_have_failed = or i1 %a_may_have_failed, %b_may_have_failed
    br i1 %may_have_failed, label %ask, label %solve
ask:
    %error = call ptr @PyErr_Occurred()
    %is_sound = icmp eq ptr %error, null
    br i1 %is_sound, label %solve, label %fail
solve:
    %data = call ptr @pointer(ptr %binding, i64 0)
    %state = call ptr @pointer(ptr %binding, i64 1)
    %request = getelementptr %Binding, ptr %binding, i32 0, i32 6
    %pair = load i64, ptr %request
    %status = call i64 @he3_flash(ptr %data, ptr %state, i64 %pair, double %a, double %b)
    %result = call ptr @PyLong_FromLongLong(i64 %status)
    ret ptr %result
refuse:
    %type_error = call ptr @pointer(ptr %binding, i64 4)
    call void @PyErr_SetString(ptr %type_error, ptr @not_plain)
    br label %fail
fail:
    ret ptr null
}

; METH_NOARGS: read() gives a float, or calls `refuse`, which raises.
define ptr @he3_python_read(ptr %self, ptr %unused) {
    %binding = call ptr @binding_of(ptr %self)
    %data = call ptr @pointer(ptr %binding, i64 0)
    %state = call ptr @pointer(ptr %binding, i64 1)
    %request = getelementptr %Binding, ptr %binding, i32 0, i32 6
    %value = call double @he3_read(ptr %data, ptr %state, ptr %request)
    %is_missing = fcmp uno double %value, 0.0
    br i1 %is_missing, label %missing, label %found
found:
    %result = call ptr @PyFloat_FromDouble(double %value)
    ret ptr %result
missing:
    %refuse = call ptr @pointer(ptr %binding, i64 5)
    %refusal = call ptr @PyObject_CallNoArgs(ptr %refuse)
    ret ptr %refusal
}

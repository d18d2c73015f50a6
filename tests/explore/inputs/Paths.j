; One arm of an `if` leaves a value on the stack, and the other does not.
.class public Paths
.super java/lang/Object

.method public static sign(I)I
    .limit stack 2
    .limit locals 1
    iload 0
    ifle Else
    ldc 1
    goto End
Else:
    ldc -1
    istore 0
End:
    ireturn
.end method

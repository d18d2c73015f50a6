; Division by a positive number d whose reciprocal is known, after Granlund and Montgomery.
;
; Let s = 31 + ceil(log2 d), and let the reciprocal be m = floor(2^s / d) + 1, which fits 32 bits without
; a sign. Then m / 2^s is above 1 / d by at most 1 / (d * 2^31). For any 32-bit x, that error is too small
; to carry x * m / 2^s past a whole number. So the shifted product is x / d rounded towards zero if x is
; not negative, and one less than that if it is.
.class public Self
.super java/lang/Object

; Gives s for this d.
.method private static $shiftFor(I)I
    bipush 63
    iload_0
    iconst_1
    isub
    invokestatic java/lang/Integer/numberOfLeadingZeros(I)I
    isub
    ireturn
.end method

; It is asked for every d, but its result is used only for a positive one.
.method private static $reciprocal(I)I
    lconst_1
    iload_0
    invokestatic Self/$shiftFor(I)I
    lshl
    iload_0
    iconst_1
    invokestatic java/lang/Math/max(II)I
    i2l
    ldiv
    l2i
    iconst_1
    iadd
    ireturn
.end method

; The parameters are x, d and m.
.method private static $divide(III)I
    iload_0
    i2l
    iload_2
    invokestatic java/lang/Integer/toUnsignedLong(I)J
    lmul
    iload_1
    invokestatic Self/$shiftFor(I)I
    lshr
    l2i
    iload_0
    bipush 31
    ishr
    isub
    ireturn
.end method

.method private static $remainder(III)I
    iload_0
    iload_0
    iload_1
    iload_2
    invokestatic Self/$divide(III)I
    iload_1
    imul
    isub
    ireturn
.end method

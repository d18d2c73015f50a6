; What a compiler made of this, which should print 13:
;   paid := 20; price := 7; write paid - price
.class public Change
.super java/lang/Object

.method public static main([Ljava/lang/String;)V
    .limit stack 3
    .limit locals 3
    .var 1 is paid I
    .var 2 is price I
    bipush 20
    istore_1
    bipush 7
    istore_2
    getstatic java/lang/System/out Ljava/io/PrintStream;
    iload_2
    iload_1
    isub
    invokevirtual java/io/PrintStream/println(I)V
    return
.end method

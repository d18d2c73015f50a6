; Loads and verifies each class named on the command line, and prints `ok` or why it is rejected.
.class public Load
.method public static main([Ljava/lang/String;)V
    .catch java/lang/LinkageError from Try to Print using Print
    iconst_0
    istore_1
Try:
    aload_0
    iload_1
    aaload
    invokestatic java/lang/Class/forName(Ljava/lang/String;)Ljava/lang/Class;
    pop
    ldc "ok"
Print:
    invokevirtual java/lang/Object/toString()Ljava/lang/String;
    ldc "\\s+"
    ldc " "
    invokevirtual java/lang/String/replaceAll(Ljava/lang/String;Ljava/lang/String;)Ljava/lang/String;
    getstatic java/lang/System/out Ljava/io/PrintStream;
    swap
    invokevirtual java/io/PrintStream/println(Ljava/lang/String;)V
    iinc 1 1
    iload_1
    aload_0
    arraylength
    if_icmplt Try
    return
.end method

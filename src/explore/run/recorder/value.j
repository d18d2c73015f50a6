; The part of `recorder.j` that reports a number. `support.rs` makes a copy for each type, with its
; descriptor for {T} and its letter for {t}.

.method public static value({T})V
    invokestatic whilejvm/Recorder/isRecording()Z
    ifeq Skip
    ldc "{T}"
    lconst_0
    {t}load_0
    invokestatic java/lang/String/valueOf({T})Ljava/lang/String;
    invokestatic whilejvm/Recorder/emit(Ljava/lang/String;JLjava/lang/String;)V
Skip:
    return
.end method

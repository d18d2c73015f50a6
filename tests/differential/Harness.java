import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Runs class after class in one JVM, as if each had a process of its own.
 *
 * <p>A request is a time limit in milliseconds, a number of rounds (0 to verify without running),
 * the class, and a count of inputs with the inputs. Each round calls {@code main} on every input.
 * The reply has a status, the output and the error output for each input: those of the first round,
 * or of a later one that differs. Numbers are four bytes, high first, and bytes follow their count.
 *
 * <p>The few JDK classes that reach outside the process are renamed to the stand-ins below, which
 * needs no security manager and no access to JDK internals.
 */
public final class Harness {
    /** The harness exits after this reply, as nothing else stops a thread. */
    static final int TIMED_OUT = -1;
    /** The class was refused, or an exception escaped from it. */
    static final int CRASHED = -2;
    static final int MOST_OUTPUT = 1 << 24;
    static final long STACK_BYTES = 256 << 20;

    static final String[][] STAND_INS = {
        {"java/io/FileDescriptor", "Harness$Descriptor"},
        {"java/io/FileInputStream", "Harness$Input"},
        {"java/io/FileOutputStream", "Harness$Output"},
        {"java/lang/System", "Harness$Process"},
    };

    public static void main(String[] args) throws IOException, InterruptedException {
        DataInputStream requests = new DataInputStream(new BufferedInputStream(System.in));
        DataOutputStream replies =
            new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
        for (int limit; (limit = readLimit(requests)) >= 0; ) {
            int rounds = requests.readInt();
            byte[] classFile = readBytes(requests);
            byte[][] inputs = new byte[requests.readInt()][];
            for (int i = 0; i < inputs.length; i++) inputs[i] = readBytes(requests);
            Run run = new Run(inputs);
            boolean ended = run.execute(classFile, rounds, limit);
            for (Call call : run.results) call.reply(replies);
            replies.flush();
            if (!ended) break;
        }
        Runtime.getRuntime().halt(0);
    }

    static int readLimit(DataInputStream requests) {
        try {
            return requests.readInt();
        } catch (IOException closed) {
            return -1;
        }
    }

    static byte[] readBytes(DataInputStream requests) throws IOException {
        byte[] bytes = new byte[requests.readInt()];
        requests.readFully(bytes);
        return bytes;
    }

    /** One call of {@code main}. */
    static final class Call {
        final byte[] inputBytes;
        final InputStream input;
        final ByteArrayOutputStream[] streams = {new ByteArrayOutputStream(), new ByteArrayOutputStream()};
        volatile int status = TIMED_OUT;

        Call(byte[] input) {
            this.inputBytes = input;
            this.input = new ByteArrayInputStream(input);
        }

        void make(Method main) throws IllegalAccessException {
            try {
                main.invoke(null, (Object) new String[0]);
                end(0);
            } catch (InvocationTargetException thrown) {
                // That is how a class tells a caller other than `java` of a run-time error.
                if (thrown.getCause().getClass() == RuntimeException.class) end(1);
                else crash(thrown.getCause());
            }
        }

        void end(int status) {
            if (this.status == TIMED_OUT) this.status = status;
        }

        void crash(Throwable thrown) {
            thrown.printStackTrace(new PrintStream(streams[1], true));
            end(CRASHED);
        }

        void write(int stream, byte[] bytes, int start, int count) {
            if (streams[stream].size() < MOST_OUTPUT) streams[stream].write(bytes, start, count);
        }

        boolean agreesWith(Call other) {
            return status == other.status
                && Arrays.equals(streams[0].toByteArray(), other.streams[0].toByteArray())
                && Arrays.equals(streams[1].toByteArray(), other.streams[1].toByteArray());
        }

        void reply(DataOutputStream replies) throws IOException {
            replies.writeInt(status);
            for (ByteArrayOutputStream stream : streams) {
                byte[] bytes = stream.toByteArray();
                replies.writeInt(bytes.length);
                replies.write(bytes);
            }
        }
    }

    /** The calls of one class. Its threads inherit it as their group, and so find the current call. */
    static final class Run extends ThreadGroup {
        final Call[] results;
        final CountDownLatch ended = new CountDownLatch(1);
        volatile Call call;
        volatile int position;

        Run(byte[][] inputs) {
            super("run");
            results = new Call[inputs.length];
            for (int i = 0; i < inputs.length; i++) results[i] = new Call(inputs[i]);
            call = results[0];
        }

        static Call current() {
            return ((Run) Thread.currentThread().getThreadGroup()).call;
        }

        /** Returns whether the calls have ended in time. */
        boolean execute(byte[] classFile, int rounds, int limit) throws InterruptedException {
            Runnable work = () -> {
                try {
                    repeat(classFile, rounds);
                } catch (Throwable thrown) {
                    call.crash(thrown);
                }
                ended.countDown();
            };
            new Thread(this, work, "calls", STACK_BYTES).start();
            if (ended.await(limit, TimeUnit.MILLISECONDS)) return true;
            results[position] = call;
            return false;
        }

        void repeat(byte[] classFile, int rounds) throws IOException, ReflectiveOperationException {
            // Looking a method up links the class, and so verifies all of it.
            Method main = new Loader(rounds > 1).define(classFile).getMethod("main", String[].class);
            if (rounds == 0) call.end(0);
            for (int round = 0; round < rounds; round++) {
                for (int i = 0; i < results.length; i++) {
                    position = i;
                    call = round == 0 ? results[i] : new Call(results[i].inputBytes);
                    call.make(main);
                    if (round > 0 && !call.agreesWith(results[i])) {
                        results[i] = call;
                        return;
                    }
                }
            }
        }

        @Override
        public void uncaughtException(Thread thread, Throwable thrown) {
            call.crash(thrown);
        }
    }

    static final class Loader extends ClassLoader {
        /** The size after the tag of each kind of constant but text. */
        static final int[] CONSTANT_SIZES = {0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4};

        /** Whether the class is called too often to start a thread each time. */
        final boolean isHot;

        Loader(boolean isHot) {
            this.isHot = isHot;
        }

        Class<?> define(byte[] classFile) throws IOException {
            DataInputStream in = new DataInputStream(new ByteArrayInputStream(classFile));
            ByteArrayOutputStream renamed = new ByteArrayOutputStream();
            DataOutputStream out = new DataOutputStream(renamed);
            out.writeLong(in.readLong());
            int count = in.readUnsignedShort();
            out.writeShort(count);
            for (int slot = 1; slot < count; slot++) {
                int tag = in.readUnsignedByte();
                out.writeByte(tag);
                if (tag == 1) out.writeUTF(rename(in.readUTF()));
                for (int i = 0; i < CONSTANT_SIZES[tag]; i++) out.writeByte(in.readByte());
                if (CONSTANT_SIZES[tag] == 8) slot++;
            }
            out.write(classFile, classFile.length - in.available(), in.available());
            return defineClass(null, renamed.toByteArray(), 0, renamed.size());
        }

        String rename(String text) {
            if (isHot && text.equals("java/lang/Thread")) return "Harness$SameThread";
            for (String[] names : STAND_INS) text = text.replace(names[0], names[1]);
            return text;
        }
    }

    /** Stands in for Thread, and does all its work when it is started. */
    public abstract static class SameThread {
        public SameThread() {}

        public SameThread(ThreadGroup group, Runnable target, String name, long stackBytes) {}

        public abstract void run();

        public void start() {
            run();
        }

        public void join(long milliseconds) {}

        public boolean isAlive() {
            return false;
        }
    }

    /** Stands in for FileDescriptor. */
    public static final class Descriptor {
        public static final Descriptor in = new Descriptor(), out = new Descriptor(), err = new Descriptor();
    }

    /** Stands in for FileInputStream. */
    public static final class Input extends InputStream {
        public Input(Descriptor descriptor) {}

        public Input(String path) throws IOException {
            throw new IOException("there are no files");
        }

        @Override
        public int read() throws IOException {
            return Run.current().input.read();
        }

        /** Gives a few bytes at a time, as a pipe may, so that buffers are refilled often. */
        @Override
        public int read(byte[] bytes, int start, int count) throws IOException {
            return Run.current().input.read(bytes, start, Math.min(count, 7));
        }
    }

    /** Stands in for FileOutputStream. */
    public static final class Output extends OutputStream {
        final int stream;

        public Output(Descriptor descriptor) {
            stream = descriptor == Descriptor.err ? 1 : 0;
        }

        @Override
        public void write(int value) {
            write(new byte[] {(byte) value}, 0, 1);
        }

        @Override
        public void write(byte[] bytes, int start, int count) {
            Run.current().write(stream, bytes, start, count);
        }
    }

    /** Stands in for System. */
    public static final class Process {
        public static final InputStream in = new Input(Descriptor.in);
        public static final PrintStream out = new PrintStream(new Output(Descriptor.out), true);
        public static final PrintStream err = new PrintStream(new Output(Descriptor.err), true);

        public static void exit(int status) {
            throw new IllegalStateException("only a class that `java` has called may exit");
        }

        public static void arraycopy(Object from, int start, Object to, int at, int count) {
            System.arraycopy(from, start, to, at, count);
        }
    }
}

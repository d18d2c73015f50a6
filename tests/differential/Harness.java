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
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Runs class after class in one JVM, as if each had a process of its own.
 *
 * <p>A request is a time limit in milliseconds (0 to verify without running), the class, and its
 * input; the reply is a status, the output and the error output. Numbers are four bytes, high
 * first, and bytes follow their count. The few JDK classes that reach outside the process are
 * renamed to the stand-ins below, which needs no security manager and no access to JDK internals.
 */
public final class Harness {
    /** The harness exits after this reply, as nothing else stops a thread. */
    static final int TIMED_OUT = -1;
    /** The class was refused, or an exception escaped from it. */
    static final int CRASHED = -2;
    static final int MOST_OUTPUT = 1 << 24;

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
            byte[] classFile = readBytes(requests);
            Run run = new Run(readBytes(requests));
            run.execute(classFile, limit);
            replies.writeInt(run.status);
            for (ByteArrayOutputStream stream : run.streams) {
                replies.writeInt(stream.size());
                stream.writeTo(replies);
            }
            replies.flush();
            if (run.status == TIMED_OUT) break;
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

    /** One run. Its threads inherit it as their group, so a straggler cannot touch the next run. */
    static final class Run extends ThreadGroup {
        final InputStream input;
        final ByteArrayOutputStream[] streams = {new ByteArrayOutputStream(), new ByteArrayOutputStream()};
        final CountDownLatch ended = new CountDownLatch(1);
        int status;

        Run(byte[] input) {
            super("run");
            this.input = new ByteArrayInputStream(input);
        }

        static Run current() {
            return (Run) Thread.currentThread().getThreadGroup();
        }

        void execute(byte[] classFile, int limit) throws InterruptedException {
            new Thread(this, () -> start(classFile, limit > 0)).start();
            if (limit == 0) ended.await();
            if (!ended.await(limit, TimeUnit.MILLISECONDS)) end(TIMED_OUT);
            interrupt();
        }

        void start(byte[] classFile, boolean callMain) {
            try {
                // Looking a method up links the class, and so verifies all of it.
                java.lang.reflect.Method main = new Loader().define(classFile).getMethod("main", String[].class);
                if (callMain) main.invoke(null, (Object) new String[0]);
                end(0);
            } catch (InvocationTargetException thrown) {
                // That is how a class tells a caller other than `java` of a run-time error.
                if (thrown.getCause().getClass() == RuntimeException.class) end(1);
                else uncaughtException(null, thrown.getCause());
            } catch (IOException | ReflectiveOperationException thrown) {
                uncaughtException(null, thrown);
            }
        }

        @Override
        public synchronized void uncaughtException(Thread thread, Throwable thrown) {
            if (ended.getCount() > 0) thrown.printStackTrace(new PrintStream(streams[1], true));
            end(CRASHED);
        }

        /** Only the first call counts, and nothing is written after it. */
        synchronized void end(int status) {
            if (ended.getCount() > 0) this.status = status;
            ended.countDown();
        }

        synchronized void write(int stream, byte[] bytes, int start, int count) {
            if (ended.getCount() == 0) throw new Exited();
            if (streams[stream].size() < MOST_OUTPUT) streams[stream].write(bytes, start, count);
        }
    }

    /** Unwinds a thread whose process would be gone. */
    static final class Exited extends Error {
        private static final long serialVersionUID = 1;
    }

    static final class Loader extends ClassLoader {
        /** The size after the tag of each kind of constant but text. */
        static final int[] CONSTANT_SIZES = {0, 0, 0, 4, 4, 8, 8, 2, 2, 4, 4, 4, 4, 0, 0, 3, 2, 4, 4};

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

        static String rename(String text) {
            for (String[] names : STAND_INS) text = text.replace(names[0], names[1]);
            return text;
        }
    }

    /** Stands in for FileDescriptor. */
    public static final class Descriptor {
        public static final Descriptor in = new Descriptor(), out = new Descriptor(), err = new Descriptor();
    }

    /** Stands in for FileInputStream. */
    public static final class Input extends InputStream {
        public Input(Descriptor descriptor) {}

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
            Run.current().end(status);
            throw new Exited();
        }

        public static void arraycopy(Object from, int start, Object to, int at, int count) {
            System.arraycopy(from, start, to, at, count);
        }
    }
}

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.reflect.InvocationTargetException;

/**
 * Calls classes as a grader does. Each argument is CLASS=INPUT, and gets one line: the output, the
 * error output and how the call ended. The input "full" stands for an output that takes no bytes.
 */
public final class Grader {
    public static void main(String[] calls) throws ReflectiveOperationException {
        PrintStream report = System.out;
        Thread.UncaughtExceptionHandler handler = Thread.currentThread().getUncaughtExceptionHandler();
        for (String call : calls) {
            String[] parts = call.split("=", 2);
            ByteArrayOutputStream out = new ByteArrayOutputStream(), err = new ByteArrayOutputStream();
            System.setIn(new ByteArrayInputStream(parts[1].getBytes()));
            System.setOut(new PrintStream(parts[1].equals("full") ? new Full() : out));
            System.setErr(new PrintStream(err));
            String ending = "returned";
            try {
                Class.forName(parts[0]).getMethod("main", String[].class).invoke(null, (Object) new String[0]);
            } catch (InvocationTargetException thrown) {
                boolean isAsPrinted = err.toString().trim().equals(thrown.getCause().getMessage());
                ending = isAsPrinted ? "threw" : thrown.getCause().toString();
            }
            if (Thread.activeCount() > 1) ending += " and left a thread";
            if (Thread.currentThread().getUncaughtExceptionHandler() != handler) ending += " and left a handler";
            report.println(words(out) + "|" + words(err) + "|" + ending);
        }
    }

    static String words(ByteArrayOutputStream stream) {
        return stream.toString().trim().replaceAll("\\s+", " ");
    }

    static final class Full extends OutputStream {
        @Override
        public void write(int value) throws IOException {
            throw new IOException();
        }
    }
}

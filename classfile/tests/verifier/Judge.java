import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * Judge link|run FILE FOLDER: links each class in FILE in a loader of its own, which finds other
 * classes in FOLDER. With `run`, it then calls the method `test`. It prints `ok` or the error.
 */
public class Judge extends ClassLoader {
    static Path folder;

    public static void main(String[] arguments) throws IOException {
        folder = Path.of(arguments[2]);
        var in = new DataInputStream(new BufferedInputStream(Files.newInputStream(Path.of(arguments[1]))));
        var verdicts = new StringBuilder();
        for (int left = in.readInt(); left > 0; left--) {
            String verdict = new Judge().judge(in.readNBytes(in.readInt()), arguments[0].equals("run"));
            verdicts.append(verdict.replaceAll("[^!-~]+", " ")).append('\n');
        }
        System.out.print(verdicts);
    }

    String judge(byte[] bytes, boolean runs) {
        try {
            Class<?> judged = defineClass(null, bytes, 0, bytes.length);
            // Reflection on its fields links a class, and does not run it.
            judged.getFields();
            if (runs) {
                Method test = judged.getDeclaredMethod("test");
                test.setAccessible(true);
                test.invoke(null);
            }
            return "ok";
        } catch (InvocationTargetException thrown) {
            return thrown.getCause() instanceof LinkageError ? describe(thrown.getCause()) : "ok";
        } catch (LinkageError | ReflectiveOperationException | SecurityException refusal) {
            return describe(refusal);
        }
    }

    static String describe(Throwable error) {
        return error.getClass().getSimpleName() + ": " + error.getMessage();
    }

    @Override
    protected Class<?> findClass(String name) throws ClassNotFoundException {
        try {
            byte[] bytes = Files.readAllBytes(folder.resolve(name.replace('.', '/') + ".class"));
            return defineClass(name, bytes, 0, bytes.length);
        } catch (IOException | IllegalArgumentException absent) {
            throw new ClassNotFoundException(name);
        }
    }
}

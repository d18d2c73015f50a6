import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.util.TraceClassVisitor;

/** Takes pairs of folders or jars, and checks that the second of each has the first's classes. */
public class CompareClasses {
    public static void main(String[] pairs) throws IOException {
        int faults = 0;
        for (int i = 0; i < pairs.length; i += 2) {
            Loader before = new Loader(Path.of(pairs[i])), after = new Loader(Path.of(pairs[i + 1]));
            int verified = 0;
            for (String name : before.classes.keySet()) {
                boolean wasAccepted = before.objection(name) == null;
                String fault = difference(before.classes.get(name), after.classes.get(name));
                if (fault == null && wasAccepted) {
                    fault = after.objection(name);
                    verified++;
                }
                if (fault != null) {
                    System.out.println(name + ": " + fault);
                    faults++;
                }
            }
            System.out.printf("%s: %d classes compared, %d of them verified%n",
                Path.of(pairs[i]).getFileName(), before.classes.size(), verified);
        }
        System.exit(faults == 0 ? 0 : 1);
    }

    static String difference(byte[] before, byte[] after) {
        if (after == null) return "it is missing";
        if (!Arrays.equals(before, 4, 8, after, 4, 8)) return "its version has changed";
        String[] was = listing(before), is = listing(after);
        int line = Arrays.mismatch(was, is);
        return line < 0 ? null : "`" + was[line].strip() + "` is now `" + is[line].strip() + "`";
    }

    /** What ASM prints of a class, without what an assembler computes. */
    static String[] listing(byte[] bytes) {
        // ASM refuses a version that is newer than itself.
        byte[] copy = bytes.clone();
        copy[7] = (byte) Math.min(copy[7], 61);
        ClassNode node = new ClassNode();
        new ClassReader(copy).accept(node, ClassReader.SKIP_FRAMES);
        node.methods.forEach(method -> method.maxStack = method.maxLocals = 0);
        StringWriter text = new StringWriter();
        node.accept(new TraceClassVisitor(new PrintWriter(text)));
        return (text + "the end").split("\n");
    }

    /** Prefers its own classes to the JDK's, so that they are the ones verified. */
    static class Loader extends ClassLoader {
        final Map<String, byte[]> classes = new TreeMap<>();

        Loader(Path place) throws IOException {
            Path root = Files.isDirectory(place) ? place : FileSystems.newFileSystem(place).getPath("/");
            for (Path file : Files.walk(root).filter(it -> it.toString().endsWith(".class")).toList()) {
                String name = root.relativize(file).toString().replaceFirst("\\.class$", "");
                classes.put(name.replace('/', '.'), Files.readAllBytes(file));
            }
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            byte[] bytes = classes.get(name);
            if (bytes == null) return super.loadClass(name, resolve);
            Class<?> known = findLoadedClass(name);
            return known != null ? known : defineClass(name, bytes, 0, bytes.length);
        }

        /** Reflection on its fields links a class, and does not run it. */
        String objection(String name) {
            try {
                loadClass(name).getDeclaredFields();
                return null;
            } catch (ClassNotFoundException | LinkageError | SecurityException refusal) {
                return refusal.toString();
            }
        }
    }
}

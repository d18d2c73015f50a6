import java.io.*;
import java.lang.reflect.*;
import java.net.*;
import java.util.*;
import javax.tools.*;

/**
 * For each folder, compiles the Main.java in it with javac. Prints the line of the first error, or
 * else whether the classes in its folder `ours` print and throw what javac's do.
 */
public class Oracle {
    public static void main(String[] folders) throws Exception {
        PrintStream out = System.out;
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager files = javac.getStandardFileManager(null, null, null);
        for (String folder : folders) {
            DiagnosticCollector<JavaFileObject> errors = new DiagnosticCollector<>();
            List<String> options = Arrays.asList("-d", folder, "-nowarn", "-proc:none");
            File source = new File(folder, "Main.java");
            if (javac.getTask(null, files, errors, options, null, files.getJavaFileObjects(source)).call()) {
                String theirs = run(new File(folder)), ours = run(new File(folder, "ours"));
                out.println(theirs.equals(ours) && !ours.isEmpty() ? "same" : theirs + " but " + ours);
            } else {
                out.println("line " + errors.getDiagnostics().get(0).getLineNumber());
            }
        }
    }

    static String run(File folder) throws Exception {
        ByteArrayOutputStream printed = new ByteArrayOutputStream();
        System.setOut(new PrintStream(printed, true));
        try (URLClassLoader loader = new URLClassLoader(new URL[] {folder.toURI().toURL()}, null)) {
            Method main = loader.loadClass("Main").getMethod("main", String[].class);
            main.setAccessible(true);
            main.invoke(null, (Object) new String[0]);
        } catch (InvocationTargetException thrown) {
            System.out.println(thrown.getCause() + " at " + thrown.getCause().getStackTrace()[0]);
        } catch (ClassNotFoundException | LinkageError refused) {
            System.out.println(refused);
        }
        return printed.toString().replaceAll("\\s+", " ");
    }
}

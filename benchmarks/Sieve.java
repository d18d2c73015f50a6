public class Sieve {
    static int countPrimes(int n) {
        boolean[] composite = new boolean[n + 1];
        for (int i = 2; i * i <= n; i++) {
            if (!composite[i]) {
                for (int j = i * i; j <= n; j += i) composite[j] = true;
            }
        }
        int count = 0;
        for (int i = 2; i <= n; i++) {
            if (!composite[i]) count++;
        }
        return count;
    }

    public static void main(String[] args) {
        int n = Integer.parseInt(args[0]), rounds = Integer.parseInt(args[1]);
        for (int round = 0; round < rounds; round++) System.out.println(countPrimes(n));
    }
}

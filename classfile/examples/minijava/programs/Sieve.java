// Arrays of both kinds, the order of evaluation, and the edges of arithmetic.
class Main {
    public static void main(String[] arguments) {
        int[] primes;
        int late;
        primes = new Primes().below(50);
        System.out.println(primes.length);
        System.out.println(primes[primes.length - 1]);
        System.out.println(new Order().run());
        System.out.println(2147483647 + primes[0] * 010 - -2147483648);
        System.out.println(-primes[3] / 2 * 10 + -primes[3] % 4 - 1 - 2);
        if (1 < 2 && !false) late = 9;
        System.out.println(late);
        System.out.println((new boolean[2])[1] == (late >= 9 || late != late));
        System.out.println(primes[15]); /* This throws. */
    }
}

class Primes {
    boolean[] crossed;

    public int[] below(int limit) {
        int[] found;
        int count;
        int n;
        crossed = new boolean[limit];
        count = 0;
        n = 2;
        while (n < limit) {
            int multiple;
            if (!crossed[n]) count = count + 1;
            multiple = n * n;
            while (multiple < limit) {
                crossed[multiple] = true;
                multiple = multiple + n;
            }
            n = n + 1;
        }
        found = new int[count];
        while (true) {
            n = n - 1;
            if (n <= 1) return found;
            if (crossed[n]) {} else {
                count = count - 1;
                found[count] = n;
            }
        }
    }
}

class Order {
    int[] cells;

    public int say(int n) {
        System.out.println(n);
        cells = new int[3];
        return n;
    }

    public boolean run() {
        int[] old;
        cells = new int[3];
        old = cells;
        cells[this.say(1)] = this.say(2) - this.say(3);
        System.out.println(old[1] * 10 + cells[1]);
        return this.say(4) > 5 && this.say(5) < 9 || this.say(6) < 7 || this.say(7) < 8;
    }
}

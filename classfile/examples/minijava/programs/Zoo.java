// Inheritance: overriding, narrowed results, hidden fields, overloads, and classes that meet.
class Main {
    public static void main(String[] arguments) {
        Animal pet;
        Keeper keeper;
        int round;
        keeper = new Keeper();
        round = arguments.length;
        while (round < 3) {
            if (round < 1) pet = new Cat();
            else if (round < 2) pet = new Puppy();
            else pet = new Animal();
            System.out.println(pet.feed(round + 5));
            System.out.println(pet.twin().legs());
            System.out.println(keeper.greet(pet));
            System.out.println(pet == pet.twin());
            round = round + 1;
        }
        System.out.println(keeper.greet(new Puppy()));
        System.out.println(new Puppy().twin().bark());
    }
}

class Puppy extends Dog {
    boolean meals;

    public Puppy twin() { return this; }

    public int feed(int amount) {
        meals = !meals;
        if (meals) amount = this.eat(amount * 100);
        return amount;
    }
}

class Animal {
    int meals;

    public int eat(int amount) {
        meals = meals + amount;
        return meals;
    }

    public int feed(int amount) { return this.eat(amount) + this.eat(1); }
    public int legs() { return 2; }
    public Animal twin() { return new Animal(); }
}

class Cat extends Animal {
    public int legs() { return 4 + meals; }
    public Animal twin() { return this; }
}

class Dog extends Animal {
    public Dog twin() { return new Dog(); }
    public int legs() { return 3; }
    public int bark() { return 77; }
}

class Keeper {
    public int greet(Animal animal) { return 1; }
    public int greet(Dog dog) { return dog.bark(); }
}

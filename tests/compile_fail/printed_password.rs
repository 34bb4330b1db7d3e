use cap_validate::v1dot0::Password;

fn main() {}

fn _attempt(password: Password) {
    println!("{password}");
}

//! The child's side of a piece of work.

use std::sync::Arc;
use std::thread;
use std::time::Duration;

use serde_json::json;

use super::order::Order;
use super::repair;
use super::teller::Teller;
use crate::desk::folder::Folder;
use crate::error::{Error, Result};
use crate::workflow::unfinished;

/// The desk learns that the page has cancelled only when it has a line to pass on.
const BETWEEN_REPORTS: Duration = Duration::from_millis(100);

/// Does the order on standard input. Its last line is the result, or the error.
pub(crate) fn work(folder: &Folder) -> Result<()> {
    let (mut order, teller) = (String::new(), Arc::new(Teller::new()));
    std::io::stdin().read_line(&mut order)?;
    thread::Builder::new().spawn(|| {
        let _ = std::io::copy(&mut std::io::stdin(), &mut std::io::sink());
        let mut hold = unfinished::hold();
        hold.remove_all();
        std::process::exit(1);
    })?;
    let reporter = Arc::clone(&teller);
    thread::Builder::new().spawn(move || {
        while reporter.report() {
            thread::sleep(BETWEEN_REPORTS);
        }
    })?;
    let done = match serde_json::from_str(&order) {
        Ok(Order::Read(read)) => read.execute(folder, &teller),
        Ok(Order::Repair { name }) => repair::propose(folder, &name),
        Ok(Order::Run(run)) => run.execute(folder, &teller),
        Ok(Order::Bag(bag)) => bag.execute(folder, &teller),
        Ok(Order::Verify(verify)) => verify.execute(folder, &teller),
        Err(error) => Err(Error::new(error).at("the request")),
    };
    teller.finish(&done.unwrap_or_else(|error| json!({"error": error.to_string()})));
    Ok(())
}

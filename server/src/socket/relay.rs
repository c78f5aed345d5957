//! Waking many tasks of one worker thread with one hand-off.
//!
//! Waking a task from another thread costs a system call each time, and one commit wakes hundreds. So they are
//! listed instead, and one task on their own thread wakes them.

use std::{
    future::poll_fn,
    pin::pin,
    sync::Arc,
    task::{Context, Wake, Waker},
};

use parking_lot::Mutex;
use tokio::sync::Notify;

#[derive(Default)]
struct Relay {
    due: Mutex<Vec<Arc<Sleeper>>>,
    has_due: Notify,
}

thread_local! {
    static RELAY: Arc<Relay> = {
        let relay = Arc::<Relay>::default();
        actix_web::rt::spawn(relay.clone().run());
        relay
    };
}

impl Relay {
    async fn run(self: Arc<Self>) {
        loop {
            self.has_due.notified().await;
            let due = std::mem::take(&mut *self.due.lock());
            due.into_iter().for_each(|sleeper| sleeper.task.wake_by_ref());
        }
    }
}

struct Sleeper {
    relay: Arc<Relay>,
    task: Waker,
}

impl Wake for Sleeper {
    fn wake(self: Arc<Self>) {
        let relay = self.relay.clone();
        let mut due = relay.due.lock();
        due.push(self);
        if due.len() == 1 {
            drop(due);
            relay.has_due.notify_one();
        }
    }
}

/// A task's own waker, and the one that stands in for it.
#[derive(Default)]
pub struct Relayed(Option<(Waker, Waker)>);

impl Relayed {
    pub fn context(&mut self, own: &Context<'_>) -> Context<'_> {
        self.0.take_if(|(task, _)| !task.will_wake(own.waker()));
        let (_, relayed) = self.0.get_or_insert_with(|| {
            let task = own.waker().clone();
            (task.clone(), Arc::new(Sleeper { relay: RELAY.with(Arc::clone), task }).into())
        });
        Context::from_waker(relayed)
    }
}

/// Runs a task on this thread, to be woken through its relay. It takes a function, because a future that is
/// passed in and then pinned has its room twice over.
pub fn spawn<F: Future<Output = ()> + 'static>(task: impl FnOnce() -> F + 'static) {
    actix_web::rt::spawn(async move {
        let (mut task, mut relayed) = (pin!(task()), Relayed::default());
        poll_fn(|own| task.as_mut().poll(&mut relayed.context(own))).await;
    });
}

#[cfg(test)]
mod tests {
    use std::time::Duration;

    use tokio::sync::{mpsc, oneshot};

    use super::*;

    #[actix_web::test]
    async fn every_task_is_woken_from_another_thread_each_time() {
        let (done, mut finished) = mpsc::unbounded_channel();
        let start = |number: usize| {
            let ((first, first_call), (second, second_call)) = (oneshot::channel(), oneshot::channel());
            let done = done.clone();
            spawn(move || async move {
                for call in [first_call, second_call] {
                    let () = call.await.unwrap();
                    done.send(number).unwrap();
                }
            });
            (first, second)
        };
        let (firsts, seconds): (Vec<_>, Vec<_>) = (0..500).map(start).unzip();
        for calls in [firsts, seconds] {
            tokio::time::sleep(Duration::from_millis(10)).await;
            std::thread::spawn(|| calls.into_iter().for_each(|call| call.send(()).unwrap()));
            let mut woken = Vec::new();
            while woken.len() < 500 {
                let more = tokio::time::timeout(Duration::from_secs(30), finished.recv_many(&mut woken, 500));
                more.await.unwrap();
            }
            woken.sort_unstable();
            assert_eq!(woken, Vec::from_iter(0..500));
        }
    }
}

#include "io/crew.h"

void hf_crew_begin(hf_crew *crew) {
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->task_done, NULL);
}

void hf_crew_end(hf_crew *crew) {
    pthread_cond_destroy(&crew->task_done);
    pthread_mutex_destroy(&crew->lock);
}

void hf_crew_offer(hf_crew *crew, hf_task *task) {
    pthread_mutex_lock(&crew->lock);
    task->stage = HF_TASK_OFFERED;
    task->next = NULL;
    *(crew->first ? &crew->last->next : &crew->first) = task;
    crew->last = task;
    crew->has_offers = true;
    pthread_mutex_unlock(&crew->lock);
    crew->call_for_help(crew->context);
}

/* These two are called with the lock held. */

static void remove_offer(hf_crew *crew, hf_task *task) {
    hf_task *before = NULL;
    for (hf_task *other = crew->first; other != task; other = other->next)
        before = other;
    *(before ? &before->next : &crew->first) = task->next;
    crew->last = task->next ? crew->last : before;
    crew->has_offers = crew->first != NULL;
}

static void run_oldest(hf_crew *crew) {
    hf_task *task = crew->first;
    remove_offer(crew, task);
    task->stage = HF_TASK_RUNNING;
    pthread_mutex_unlock(&crew->lock);
    task->run(task);
    pthread_mutex_lock(&crew->lock);
    task->stage = HF_TASK_DONE;
    pthread_cond_broadcast(&crew->task_done);
}

void hf_crew_help(hf_crew *crew) {
    pthread_mutex_lock(&crew->lock);
    if (crew->first)
        run_oldest(crew);
    pthread_mutex_unlock(&crew->lock);
}

bool hf_crew_take_back(hf_crew *crew, hf_task *task) {
    pthread_mutex_lock(&crew->lock);
    bool is_untaken = task->stage == HF_TASK_OFFERED;
    if (is_untaken) {
        remove_offer(crew, task);
        task->stage = HF_TASK_IDLE;
    }
    pthread_mutex_unlock(&crew->lock);
    return is_untaken;
}

void hf_crew_await(hf_crew *crew, hf_task *task, bool helps) {
    pthread_mutex_lock(&crew->lock);
    while (task->stage != HF_TASK_DONE)
        if (helps && crew->first)
            run_oldest(crew);
        else
            pthread_cond_wait(&crew->task_done, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}

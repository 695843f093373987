package session

import "sync"

// queue runs jobs one after the other, away from whoever adds them. Adding never waits.
type queue struct {
	busy    *sync.WaitGroup // counts the queue while it has jobs
	mutex   sync.Mutex
	jobs    []func()
	running bool
}

func (q *queue) add(job func()) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	q.jobs = append(q.jobs, job)
	if !q.running {
		q.running = true
		q.busy.Go(q.run)
	}
}

func (q *queue) run() {
	for job := q.next(); job != nil; job = q.next() {
		job()
	}
}

func (q *queue) next() (job func()) {
	q.mutex.Lock()
	defer q.mutex.Unlock()
	if q.running = len(q.jobs) > 0; q.running {
		job, q.jobs[0] = q.jobs[0], nil
		q.jobs = q.jobs[1:]
	}
	return job
}

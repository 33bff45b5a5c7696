#include "base/call.h"

siac_status siac_call_begin(siac_call* call, const siac_peers* peers,
                            const siac_execution* execution, siac_messages* messages,
                            siac_error* error) {
  *call = (siac_call){.messages = messages, .error = error, .steps = 1};
  SIAC_TRY(siac_vote_open(&call->vote, peers, error));
  call->peers = call->vote.peers;
  SIAC_TRY(siac_execution_adopt(&call->whole, execution, error));
  call->quiet = call->whole;
  call->quiet.progress = NULL;
  return SIAC_OK;
}

siac_status siac_call_end(siac_call* call, siac_status status) {
  siac_scope_clear(&call->scratch);
  return status == SIAC_OK && call->lost_text ? SIAC_FAIL_MEMORY(call->error, "a message") : status;
}

siac_status siac_call_end_together(siac_call* call, siac_status status) {
  return siac_vote_close(&call->vote, siac_call_end(call, status), call->error);
}

void siac_call_step(siac_call* call, int step, int steps) {
  call->step = step;
  call->steps = steps;
}

const siac_execution* siac_call_phase(siac_call* call, double from, double to) {
  call->phase = (siac_progress_part){&call->whole, (call->step + from) / call->steps,
                                     (call->step + to) / call->steps};
  call->in_phase = siac_execution_for_part(&call->phase);
  return &call->in_phase;
}

const char* siac_text(siac_call* call, const char* format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char* text = siac_scope_format(&call->scratch, format, arguments);
  va_end(arguments);
  call->lost_text |= !text;
  return text ? text : "";
}

const char* siac_quoted_list(siac_call* call, const char* const* names, int count) {
  const char* list = "";
  for (int i = 0; i < count; ++i) {
    const char* shorter = list;
    list =
        siac_text(call, "%s%s'%s'", list, i == 0 ? "" : (i + 1 < count ? ", " : " and "), names[i]);
    siac_scope_free(&call->scratch, shorter);
  }
  return list;
}

void siac_say(siac_call* call, siac_severity severity, siac_message_code code, const char* format,
              ...) {
  siac_messages* messages = call->messages;
  va_list arguments;
  va_start(arguments, format);
  const char* text = siac_scope_format(&messages->memory, format, arguments);
  va_end(arguments);
  for (int i = 0; text && i < messages->count; ++i) {
    if (strcmp(messages->list[i].text, text) == 0) {
      siac_scope_free(&messages->memory, text);
      return;
    }
  }
  siac_message* list =
      text ? siac_scope_grow(&messages->memory, messages->list, messages->count, sizeof *list)
           : NULL;
  if (list) {
    list[messages->count++] = (siac_message){code, severity, text};
    messages->list = list;
  }
  call->lost_text |= !list;
}

void siac_messages_clear(siac_messages* messages) {
  siac_scope_clear(&messages->memory);
  *messages = (siac_messages){0};
}

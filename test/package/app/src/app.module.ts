import { Body, Controller, Injectable, Module, Post, UploadedFile, UseInterceptors } from '@nestjs/common';
import { FileInterceptor } from '@nestjs/platform-express';
import {
  Infer,
  RequestContext,
  RuleBaseModule,
  Rules,
  rules,
  Validated,
  ValidateRequest,
} from 'nestjs-rulebase';

@Injectable()
class Venue {
  readonly seats = 8;
}

@Injectable()
class Book {
  constructor(private readonly venue: Venue) {}

  authorize({ headers }: RequestContext) {
    return headers['x-banned'] === undefined;
  }

  rules() {
    return rules({
      email: 'required|email',
      day: 'required|date|after:2030-01-01',
      seats: ['required|integer', `max:${this.venue.seats}`],
    });
  }
}

class Guest {
  @Rules('required|string') name!: string;
}

class Party {
  @Rules('required|array', () => Guest) guests!: Guest[];
}

@Controller()
class BookingController {
  @Post('bookings')
  @ValidateRequest(Book)
  book(@Validated() booking: Infer<Book>) {
    return { ...booking, year: booking.day.getUTCFullYear() };
  }

  @Post('parties')
  @ValidateRequest(Party)
  party(@Body() party: Party) {
    return { instances: party instanceof Party && party.guests[0] instanceof Guest };
  }

  @Post('photos')
  @ValidateRequest({ photo: 'required|image|dimensions:max_width=10' })
  @UseInterceptors(FileInterceptor('photo'))
  photo(@UploadedFile() photo: { mimetype: string }) {
    return { mimetype: photo.mimetype };
  }

  @Post('scans')
  @ValidateRequest({ photo: 'required|image' })
  @UseInterceptors(FileInterceptor('photo', { dest: 'uploads' }))
  scan(@UploadedFile() photo: { mimetype: string }) {
    return this.photo(photo);
  }
}

@Module({ imports: [RuleBaseModule.forRoot()], controllers: [BookingController], providers: [Venue] })
export class AppModule {}
